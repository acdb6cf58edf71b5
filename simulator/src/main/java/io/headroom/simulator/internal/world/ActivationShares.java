package io.headroom.simulator.internal.world;

/**
 * The share of a quarter-hour for which an aFRR bid is activated, as a function of how far the bid is in the money
 * against the quarter-hour's marginal price. The shares were counted in TenneT's minute data for 27 February 2025.
 */
final class ActivationShares {
    private static final double[] INSIDE_EUR_MWH = {0, 10, 25, 50, 100};
    private static final double[] DOWN = {0.15, 0.52, 0.78, 0.80, 0.80};
    private static final double[] UP = {0.15, 0.38, 0.55, 0.63, 0.71};

    private ActivationShares() {}

    /** Interpolates the share. It is zero if the bid is out of the money, or if there is no marginal price (NaN). */
    static double share(int direction, double insideEurMwh) {
        if (!(insideEurMwh >= 0)) {
            return 0;
        }
        double[] shares = direction > 0 ? UP : DOWN;
        for (int i = 1; i < shares.length; i++) {
            if (insideEurMwh < INSIDE_EUR_MWH[i]) {
                return shares[i - 1]
                        + (shares[i] - shares[i - 1])
                                * (insideEurMwh - INSIDE_EUR_MWH[i - 1])
                                / (INSIDE_EUR_MWH[i] - INSIDE_EUR_MWH[i - 1]);
            }
        }
        return shares[shares.length - 1];
    }
}
