package io.headroom.schemas.internal.stage;

import io.headroom.schemas.Telemetry;
import org.jspecify.annotations.Nullable;

/** A missing number is null in a record, and NaN in a calculation. */
public final class Gaps {
    /** The name of a gate's flow among a state's values. */
    public static final String GATE = "gate_m3s";

    private Gaps() {}

    public static double orNaN(@Nullable Double value) {
        return value == null ? Double.NaN : value;
    }

    public static @Nullable Double orNull(double value) {
        return Double.isFinite(value) ? value : null;
    }

    /** A gauge by its name; NaN if it was not read. */
    public static double gauge(Telemetry reading, String name) {
        return orNaN(
                name.equals("level_m")
                        ? reading.getLevelM()
                        : reading.getValues().get(name));
    }
}
