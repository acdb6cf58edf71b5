package io.headroom.settings.internal.yaml;

import io.headroom.settings.internal.text.Numbers;

/** The allowed range of a number. Both ends are inclusive. */
public record Range(double least, double most) {
    /** Larger than any figure of a real plant, yet small enough that products of such numbers stay finite. */
    private static final double HUGE = 1e13;

    public static final Range ANY = new Range(-HUGE, HUGE);
    public static final Range NOT_NEGATIVE = new Range(0, HUGE);
    public static final Range POSITIVE = new Range(1 / HUGE, HUGE);
    public static final Range LEVEL_M = new Range(-10_000, 10_000);

    public boolean holds(double value) {
        return value >= least && value <= most;
    }

    /** Describes this range for the error about a value outside it. The text completes "must be ...". */
    public String demandOn(double value) {
        if (most == HUGE && least >= 0 && value < least) {
            return least == 0 ? "zero or more" : "above zero";
        }
        return most == HUGE ? "of a realistic size" : "from " + Numbers.show(least) + " to " + Numbers.show(most);
    }
}
