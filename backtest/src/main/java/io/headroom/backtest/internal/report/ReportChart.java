package io.headroom.backtest.internal.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The data of one chart: several lines over a shared x axis.
 *
 * @param xLabels a label for each x if the axis shows categories, and empty otherwise
 * @param zone the time zone if x is in epoch seconds, and null otherwise; all time charts on a page zoom together
 */
public record ReportChart(
        String title,
        String xTitle,
        double[] x,
        List<String> xLabels,
        @Nullable String zone,
        int decimals,
        List<Line> lines) {
    /** How a line is drawn. The page's script refers to these names. */
    public enum Style {
        LINE,
        STEPS,
        FILLED_STEPS,
        LIMIT,
        BARS
    }

    /** One line of a chart. A NaN leaves a gap. */
    public record Line(String label, Style style, double[] y) {}
}
