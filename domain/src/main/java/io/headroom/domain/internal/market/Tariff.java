package io.headroom.domain.internal.market;

import io.headroom.domain.internal.time.Quarters;

/**
 * What power costs in one step.
 *
 * @param buyEurMwh paid for power above the position
 * @param sellEurMwh received for power below it
 * @param followEurMw2h the weight of the squared deviation from it
 * @param minKw less than this puts a bid at risk
 * @param maxKw more than this puts a bid at risk
 */
public record Tariff(
        double buyEurMwh, double sellEurMwh, double positionKw, double followEurMw2h, double minKw, double maxKw) {
    /** Above any price that is usually seen, and below the penalty for leaving the band. */
    private static final double BROKEN_BID_EUR_MWH = 5_000;

    public static Tariff flat(double eurMwh) {
        return around(0, eurMwh, eurMwh);
    }

    public static Tariff around(double positionKw, double buyEurMwh, double sellEurMwh) {
        return new Tariff(buyEurMwh, sellEurMwh, positionKw, 0, 0, Double.POSITIVE_INFINITY);
    }

    /** Apart from the cost of the position itself, which no plan can change. */
    public double costEur(double powerKw, double seconds) {
        double deviationMw = (powerKw - positionKw) / 1000;

        double eurPerHour = deviationMw * ((deviationMw > 0 ? buyEurMwh : sellEurMwh) + followEurMw2h * deviationMw);
        return eurPerHour * (seconds / 3600);
    }

    /** The cost of a step, with a penalty if it puts a bid at risk. Only the forward pass knows of bids. */
    public double costEur(double meanKw, double steadyKw, double seconds) {
        double outsideKw = Math.max(0, minKw - meanKw) + Math.max(0, steadyKw - maxKw);
        return costEur(meanKw, seconds) + outsideKw * BROKEN_BID_EUR_MWH * Quarters.HOURS / 1000;
    }

    public double midEurMwh() {
        return (buyEurMwh + sellEurMwh) / 2;
    }
}
