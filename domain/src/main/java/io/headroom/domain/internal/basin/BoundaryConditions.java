package io.headroom.domain.internal.basin;

import io.headroom.domain.internal.time.SeriesNames;
import java.util.List;

/** What acts on a basin from outside during one step. */
public record BoundaryConditions(double inflowM3s, double outerLevelM, double windSetUpM) {
    public static final String OUTER_LEVEL = "outer_level_m";
    /** An outer level that reads further than this from its forecast is set aside. */
    public static final double OUTER_TOLERANCE_M = 0.6;
    /** A basin's conditions, in their order. */
    public static final List<String> NAMES = List.of(SeriesNames.INFLOW, OUTER_LEVEL, "wind_set_up_m");

    public static BoundaryConditions of(double[] conditions) {
        return new BoundaryConditions(conditions[0], conditions[1], conditions[2]);
    }

    /** With more inflow, from linked basins. */
    public BoundaryConditions receiving(double m3s) {
        return m3s == 0 ? this : new BoundaryConditions(inflowM3s + m3s, outerLevelM, windSetUpM);
    }

    public double[] toArray() {
        return new double[] {inflowM3s, outerLevelM, windSetUpM};
    }
}
