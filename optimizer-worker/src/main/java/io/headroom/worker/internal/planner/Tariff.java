package io.headroom.worker.internal.planner;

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
        double outsideKw = powerKw < minKw ? minKw - powerKw : powerKw > maxKw ? powerKw - maxKw : 0;
        double eurPerHour = deviationMw * ((deviationMw > 0 ? buyEurMwh : sellEurMwh) + followEurMw2h * deviationMw)
                + outsideKw * (BROKEN_BID_EUR_MWH / 1000);
        return eurPerHour * (seconds / 3600);
    }

    double midEurMwh() {
        return (buyEurMwh + sellEurMwh) / 2;
    }
}
