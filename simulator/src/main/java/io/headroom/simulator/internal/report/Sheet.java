package io.headroom.simulator.internal.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;

/**
 * A table of results.
 *
 * @param rows cells are text or numbers; a NaN is left empty
 */
public record Sheet(List<Column> columns, List<List<Object>> rows) {
    /** A heading, with its unit, and how many decimals its numbers show. */
    public record Column(String title, int decimals) {
        public static Column text(String title) {
            return new Column(title, 0);
        }
    }

    /** A number with decimals of its own, whatever its column says. */
    public record Figure(double value, int decimals) {}

    /** NaN for text. */
    public static double numberOf(Object cell) {
        return cell instanceof Figure figure
                ? figure.value()
                : cell instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    /** The cell as people read it. */
    public String shown(List<Object> row, int column) {
        Object cell = row.get(column);
        if (cell instanceof String text) {
            return text;
        }
        return Double.isFinite(numberOf(cell))
                ? figure(
                        numberOf(cell),
                        cell instanceof Figure figure
                                ? figure.decimals()
                                : columns.get(column).decimals())
                : "";
    }

    boolean isNumeric(int column) {
        return rows.stream().anyMatch(row -> !(row.get(column) instanceof String));
    }

    static String figure(double value, int decimals) {
        return String.format(
                Locale.ROOT,
                "%,." + decimals + "f",
                BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN));
    }
}
