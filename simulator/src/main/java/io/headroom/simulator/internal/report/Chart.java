package io.headroom.simulator.internal.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lines over one axis.
 *
 * @param xLabels a name for each x, where they are cases and not numbers; else empty
 * @param zone the time zone, if x is in epoch seconds; charts over time zoom together
 */
public record Chart(
        String title,
        String xTitle,
        double[] x,
        List<String> xLabels,
        @Nullable String zone,
        int decimals,
        List<Line> lines) {
    /** How a line is drawn. */
    public enum Style {
        LINE,
        STEPS,
        FILLED_STEPS,
        LIMIT,
        BARS
    }

    /** A NaN is a gap. */
    public record Line(String label, Style style, double[] y) {}
}
