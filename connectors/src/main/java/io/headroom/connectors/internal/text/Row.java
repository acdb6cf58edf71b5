package io.headroom.connectors.internal.text;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/** One row of a {@link Table}. Cells that a short row lacks read as empty. */
public final class Row {
    private static final Set<String> NO_VALUE =
            Set.of("", "-", "\u2013", "\u2014", "nan", "na", "n/a", "#n/a", "n/e", "null", "none");

    private final Table table;
    private final Place place;
    private final List<String> cells;

    Row(Table table, Place place, List<String> cells) {
        this.table = table;
        this.place = place;
        this.cells = cells;
    }

    public static boolean isNoValue(String cell) {
        return NO_VALUE.contains(cell.toLowerCase(Locale.ROOT));
    }

    public Place place() {
        return place;
    }

    /** Without the space around it. */
    public String text(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    /** Empty also where the table has no such column. */
    public String textOf(String column) {
        int index = table.columns().indexOf(column);
        return index < 0 ? "" : text(index);
    }

    /** NaN for an empty cell, and for the usual ways to write "no value". */
    public double number(int column) {
        String text = text(column);
        if (isNoValue(text)) {
            return Double.NaN;
        }
        return Numbers.parse(
                text, () -> table.decimalMark(column), place, table.columns().get(column));
    }
}
