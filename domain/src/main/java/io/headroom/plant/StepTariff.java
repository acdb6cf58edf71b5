package io.headroom.plant;

/**
 * What power costs in one step of a plan, relative to the bought position.
 *
 * @param buyEurMwh the price paid for power above the position
 * @param sellEurMwh the price received for power below the position
 * @param followEurMw2h the weight of the squared deviation from the position
 * @param minKw the lowest power that keeps the pool's aFRR bids deliverable
 * @param maxKw the highest power that keeps the pool's aFRR bids deliverable
 */
public record StepTariff(
        double buyEurMwh, double sellEurMwh, double positionKw, double followEurMw2h, double minKw, double maxKw) {
    /**
     * The penalty for putting an aFRR bid at risk. It is above any normal price, and below the penalty for leaving the
     * band.
     */
    private static final double BID_AT_RISK_PENALTY_EUR_MWH = 5_000;

    private static final double STEP_HOURS = Horizon.STEP_S / 3600.0;

    /** One price for all power, in a step for which nothing has been bought. */
    public static StepTariff flat(double eurMwh) {
        return withPosition(0, eurMwh, eurMwh);
    }

    public static StepTariff withPosition(double positionKw, double buyEurMwh, double sellEurMwh) {
        return new StepTariff(buyEurMwh, sellEurMwh, positionKw, 0, 0, Double.POSITIVE_INFINITY);
    }

    /**
     * Returns the cost of deviating from the position. It leaves out the cost of the position itself, which no plan can
     * change.
     */
    public double costEur(double powerKw, double seconds) {
        double deviationMw = (powerKw - positionKw) / 1000;

        double eurPerHour = deviationMw * ((deviationMw > 0 ? buyEurMwh : sellEurMwh) + followEurMw2h * deviationMw);
        return eurPerHour * (seconds / 3600);
    }

    /**
     * Returns the cost of a step plus a penalty for putting an aFRR bid at risk. Only the planner's forward pass takes
     * bids into account.
     */
    public double costEur(double meanKw, double steadyKw, double seconds) {
        double outsideKw = Math.max(0, minKw - meanKw) + Math.max(0, steadyKw - maxKw);
        return costEur(meanKw, seconds) + outsideKw * BID_AT_RISK_PENALTY_EUR_MWH * STEP_HOURS / 1000;
    }

    /** The mean of the buy and the sell price. */
    public double midEurMwh() {
        return (buyEurMwh + sellEurMwh) / 2;
    }
}
