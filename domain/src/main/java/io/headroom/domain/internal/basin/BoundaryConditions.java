package io.headroom.domain.internal.basin;

import io.headroom.domain.internal.plant.OuterLevel;
import io.headroom.domain.internal.time.SeriesNames;
import java.util.List;

/** What acts on a basin from outside during one step. */
public record BoundaryConditions(double inflowM3s, double outerLevelM, double windSetUpM) {
    /** The names of a basin's conditions, in the order of {@link #toArray}. */
    public static final List<String> NAMES = List.of(SeriesNames.INFLOW, OuterLevel.NAME, "wind_set_up_m");

    public static BoundaryConditions of(double[] conditions) {
        return new BoundaryConditions(conditions[0], conditions[1], conditions[2]);
    }

    /** These conditions with further inflow from linked basins. */
    public BoundaryConditions receiving(double m3s) {
        return m3s == 0 ? this : new BoundaryConditions(inflowM3s + m3s, outerLevelM, windSetUpM);
    }

    public double[] toArray() {
        return new double[] {inflowM3s, outerLevelM, windSetUpM};
    }
}
