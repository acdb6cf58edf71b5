package io.headroom.settings.internal.text;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/** One row of a CSV file. If the row is shorter than the header, the missing cells read as empty. */
public final class CsvRow {
    private static final Set<String> NO_VALUE =
            Set.of("", "-", "\u2013", "\u2014", "nan", "na", "n/a", "#n/a", "n/e", "null", "none");

    private final CsvReader csv;
    private final InputLocation location;
    private final List<String> cells;

    CsvRow(CsvReader csv, InputLocation location, List<String> cells) {
        this.csv = csv;
        this.location = location;
        this.cells = cells;
    }

    public static boolean isNoValue(String cell) {
        return NO_VALUE.contains(cell.toLowerCase(Locale.ROOT));
    }

    public InputLocation location() {
        return location;
    }

    /** Returns the cell without surrounding white space. */
    public String text(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    /** Returns the cell in the named column, or an empty string if the file has no such column. */
    public String textOf(String column) {
        int index = csv.columns().indexOf(column);
        return index < 0 ? "" : text(index);
    }

    /** Parses the cell as a number. Returns NaN for an empty cell and for placeholders such as "n/a". */
    public double number(int column) {
        String text = text(column);
        if (isNoValue(text)) {
            return Double.NaN;
        }
        return Numbers.parse(
                text, () -> csv.decimalMark(column), location, csv.columns().get(column));
    }
}
