package io.headroom.schemas.internal.stage;

import org.jspecify.annotations.Nullable;

/** A missing number is null in a record, and NaN in a calculation. */
public final class Gaps {
    private Gaps() {}

    public static double orNaN(@Nullable Double value) {
        return value == null ? Double.NaN : value;
    }

    public static @Nullable Double orNull(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
