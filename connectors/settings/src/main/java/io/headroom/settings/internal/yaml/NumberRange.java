package io.headroom.settings.internal.yaml;

import io.headroom.settings.internal.text.Numbers;

/** The allowed range of a number. Both ends are inclusive. */
public record NumberRange(double min, double max) {
    /** Larger than any figure of a real plant, yet small enough that products of such numbers stay finite. */
    private static final double HUGE = 1e13;

    public static final NumberRange ANY = new NumberRange(-HUGE, HUGE);
    public static final NumberRange NOT_NEGATIVE = new NumberRange(0, HUGE);
    public static final NumberRange POSITIVE = new NumberRange(1 / HUGE, HUGE);
    public static final NumberRange LEVEL_M = new NumberRange(-10_000, 10_000);

    public boolean contains(double value) {
        return value >= min && value <= max;
    }

    /** Describes this range for the error about a value outside it. The text completes "must be ...". */
    public String describeFor(double value) {
        if (max == HUGE && min >= 0 && value < min) {
            return min == 0 ? "zero or more" : "above zero";
        }
        return max == HUGE ? "of a realistic size" : "from " + Numbers.format(min) + " to " + Numbers.format(max);
    }
}
