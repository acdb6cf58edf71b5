package io.headroom.schemas.internal.records;

import io.headroom.schemas.Telemetry;
import org.jspecify.annotations.Nullable;

/** Converts missing numbers, which are null in a record and NaN in a calculation. */
public final class MissingValues {
    private MissingValues() {}

    public static double orNaN(@Nullable Double value) {
        return value == null ? Double.NaN : value;
    }

    public static @Nullable Double orNull(double value) {
        return Double.isFinite(value) ? value : null;
    }

    /** The reading of the gauge with this name; NaN if the telemetry does not have it. */
    public static double gaugeOrNaN(Telemetry reading, String name) {
        return orNaN(
                name.equals("level_m")
                        ? reading.getLevelM()
                        : reading.getValues().get(name));
    }
}
