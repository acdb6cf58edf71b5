package io.headroom.simulator.internal.world;

/**
 * For what share of a quarter-hour a bid is active, by how far its price lies inside the quarter-hour's extreme. The
 * shares were counted on TenneT's minute data for 27 February 2025.
 */
final class DutyTable {
    private static final double[] INSIDE_EUR_MWH = {0, 10, 25, 50, 100};
    private static final double[] DOWN = {0.15, 0.52, 0.78, 0.80, 0.80};
    private static final double[] UP = {0.15, 0.38, 0.55, 0.63, 0.71};

    private DutyTable() {}

    /** Zero for a bid beyond the extreme, or where there is no extreme. */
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
