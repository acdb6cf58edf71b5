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
     * How the pool trades energy.
     *
     * @param deviationSpreadEurMwh what plans expect to lose on each MWh off the position, either way, until imbalance prices are forecast
     * @param patienceEurMwh what extra pumping must gain to be done before the next forecast rather than after it
     * @param curveDamping from 0 to 1: the share of a price surprise that bid curves expect the whole day to have
     */
    public record Trading(
            double maxOrderMw,
            double minPriceEurMwh,
            double maxPriceEurMwh,
            double deviationSpreadEurMwh,
            double patienceEurMwh,
            double curveDamping)
            implements Serializable {
        public static final Trading DEFAULT = new Trading(100, -500, 4000, 20, 20, 0.2);
    }

    /**
     * How the pool offers aFRR.
     *
     * @param bidsMw the bids that it may offer, in whole MW, upward positive; empty to size them from the pool
     * @param rampPercentMin the ramp that its bids state
     * @param coversFailure whether it holds back enough to lose its largest member
     * @param coversRecall whether it holds back enough for a second upward call while restarted pumps are locked
     * @param marginEurMwh asked on top of the cost of the moved water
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
