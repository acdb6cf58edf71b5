package io.headroom.domain.internal.reservoir;

import io.headroom.plant.SeriesValues;
import java.io.Serializable;

/**
 * Turbines that follow a production plan, which Headroom does not change.
 *
 * @param defaultMw the production where the plan's series has no value; NaN if the series is required
 */
record Turbines(
        double scaleM3s,
        double loss,
        double tailLevelM,
        double baseM3s,
        double maxFlowM3s,
        String series,
        double defaultMw)
        implements Serializable {
    /**
     * The flow that gives this production: the smaller root of power = flow × (head − loss × flow), scaled by the fit.
     */
    double flowM3s(double damLevelM, double mw) {
        if (mw <= 0 || damLevelM <= 0) {
            return 0;
        }
        double headM = damLevelM - tailLevelM;
        double root = Math.sqrt(Math.max(0, headM * headM - 4 * loss * mw));
        return Math.min(maxFlowM3s, scaleM3s * (headM - root) / (2 * loss) + baseM3s);
    }

    double plannedMw(SeriesValues data, long quarter) {
        double mw = data.at(series, quarter);
        return Double.isNaN(mw) ? defaultMw : mw;
    }
}
