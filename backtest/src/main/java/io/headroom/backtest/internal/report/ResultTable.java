package io.headroom.backtest.internal.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;

/**
 * A table of results, for the terminal or for an HTML page.
 *
 * @param rows each cell is text or a number; a NaN is shown as an empty cell
 */
public record ResultTable(List<Column> columns, List<List<Object>> rows) {
    /** A column's heading, which includes its unit, and the number of decimals that it shows. */
    public record Column(String title, int decimals) {
        public static Column text(String title) {
            return new Column(title, 0);
        }
    }

    /** A number with its own number of decimals, which overrides that of the column. */
    public record Figure(double value, int decimals) {}

    /** Returns the cell's number, or NaN if the cell is text. */
    public static double numberOf(Object cell) {
        return cell instanceof Figure figure
                ? figure.value()
                : cell instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    /** Formats the cell for people to read. */
    public String formatCell(List<Object> row, int column) {
        Object cell = row.get(column);
        if (cell instanceof String text) {
            return text;
        }
        return Double.isFinite(numberOf(cell))
                ? formatNumber(
                        numberOf(cell),
                        cell instanceof Figure figure
                                ? figure.decimals()
                                : columns.get(column).decimals())
                : "";
    }

    boolean isNumeric(int column) {
        return rows.stream().anyMatch(row -> !(row.get(column) instanceof String));
    }

    static String formatNumber(double value, int decimals) {
        return String.format(
                Locale.ROOT,
                "%,." + decimals + "f",
                BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN));
    }
}
