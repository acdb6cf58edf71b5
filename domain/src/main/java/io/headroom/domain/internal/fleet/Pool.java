package io.headroom.domain.internal.fleet;

import java.io.Serializable;
import java.util.List;

/**
 * Assets that trade and bid as one.
 *
 * @param bspEan the 13-digit code of the balancing service provider, or empty if not given
 */
public record Pool(String id, String bspEan, Trading trading, Reserve reserve) implements Serializable {

    /**
     * How a pool trades energy.
     *
     * @param deviationSpreadEurMwh what plans expect to lose on each MWh above or below the position, as long as there
     *     is no forecast of imbalance prices
     * @param deferralEurMwh what an extra MWh must gain to be used before the next weather forecast, which may show
     *     that it was not needed
     * @param curveDamping from 0 to 1: when one product clears away from its forecast price, the share of that
     *     difference which bid curves expect the whole day to have
     */
    public record Trading(
            double maxOrderMw,
            double minPriceEurMwh,
            double maxPriceEurMwh,
            double deviationSpreadEurMwh,
            double deferralEurMwh,
            double curveDamping)
            implements Serializable {
        public static final Trading DEFAULT = new Trading(100, -500, 4000, 20, 20, 0.2);
    }

    /**
     * How a pool offers aFRR.
     *
     * @param bidsMw the bids that the pool may offer, in whole MW with upward positive; empty to size them from its
     *     assets
     * @param rampPercentMin the ramp rate that the bids state
     * @param coversFailure whether the pool keeps enough in reserve to deliver without its largest asset
     * @param coversRecall whether the pool keeps enough in reserve for a second upward activation while restarted pumps
     *     are within their minimum run time
     * @param marginEurMwh what a bid asks on top of the cost of shifting the energy
     */
    public record Reserve(
            List<Integer> bidsMw,
            double rampPercentMin,
            boolean coversFailure,
            boolean coversRecall,
            double marginEurMwh)
            implements Serializable {
        public static final Reserve DEFAULT = new Reserve(List.of(), 20, true, true, 20);

        public Reserve {
            bidsMw = List.copyOf(bidsMw);
        }

        public double fullPowerS() {
            return 100 / rampPercentMin * 60;
        }
    }
}
