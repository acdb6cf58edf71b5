package io.headroom.connectors.internal.yaml;

import io.headroom.connectors.internal.text.Numbers;

/** The values that a number may take; both ends are allowed. */
public record Range(double least, double most) {
    /** Past any real plant, and small enough that products of such numbers stay finite. */
    private static final double HUGE = 1e13;

    public static final Range ANY = new Range(-HUGE, HUGE);
    public static final Range NOT_NEGATIVE = new Range(0, HUGE);
    public static final Range POSITIVE = new Range(1 / HUGE, HUGE);
    public static final Range LEVEL_M = new Range(-10_000, 10_000);

    public boolean holds(double value) {
        return value >= least && value <= most;
    }

    /** What a value outside the range should have been. */
    public String demandOn(double value) {
        if (most == HUGE && least >= 0 && value < least) {
            return least == 0 ? "zero or more" : "above zero";
        }
        return most == HUGE ? "of a realistic size" : "from " + Numbers.show(least) + " to " + Numbers.show(most);
    }
}
