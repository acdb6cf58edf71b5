package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.Harvest;
import io.headroom.settings.internal.text.Names;
import io.headroom.settings.internal.text.Table;
import io.headroom.settings.internal.text.TimeColumn;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads a general table with a time column. The wide layout has a column for each series, and the long layout has the
 * columns {@code series} and {@code value}.
 */
final class PlainTable {
    static final List<String> TIME_COLUMNS = List.of(
            "time",
            "time_utc",
            "timestamp",
            "timestamp_utc",
            "datetime",
            "datetime_utc",
            "date_time",
            "start",
            "tijd",
            "zeit",
            "date",
            "datum");

    private static final List<String> DATE_COLUMNS = List.of("date", "datum");

    private PlainTable() {}

    static void read(Table table, Harvest harvest) {
        List<String> names = table.columns();
        String timeName = TIME_COLUMNS.stream()
                .filter(names::contains)
                .findFirst()
                .orElseThrow(() -> table.place().error("this table has no column of a series that Headroom reads"));
        int time = table.column(timeName);
        // The date and the time of day may be in separate columns.
        int date = DATE_COLUMNS.stream()
                .filter(name -> names.contains(name) && !name.equals(timeName))
                .mapToInt(names::indexOf)
                .findFirst()
                .orElse(-1);
        TimeColumn times = table.times(
                row -> date >= 0 && row.text(time).matches("(?i)\\d\\d?[:.]\\d\\d([:.]\\d\\d)?( ?[ap]m)?")
                        ? row.text(date) + " " + row.text(time)
                        : row.text(time),
                timeName.endsWith("_utc") ? ZoneOffset.UTC : harvest.choices().timeZone());
        int rows = names.contains("series")
                ? readLong(table, times, harvest)
                : readWide(table, times, List.of(timeName, "date", "datum", "end", ""), harvest);
        if (rows == 0) {
            throw table.place().error("there are no rows below the header");
        }
    }

    private static int readWide(Table table, TimeColumn times, List<String> skipped, Harvest harvest) {
        Map<Integer, Units.Column> columns = new LinkedHashMap<>();
        for (int column = 0; column < table.columns().size(); column++) {
            if (!skipped.contains(table.columns().get(column)) && !table.holdsWords(column)) {
                columns.put(column, Units.ofColumn(table.columns().get(column)));
            }
        }
        if (columns.isEmpty()) {
            throw table.place().error("there is no column of numbers beside the time");
        }
        return table.forEachRow(row -> {
            Instant time = times.read(row);
            columns.forEach((index, column) ->
                    harvest.point(column.name(), time, column.unit().convert(row.number(index)), row.place()));
        });
    }

    private static int readLong(Table table, TimeColumn times, Harvest harvest) {
        int series = table.column("series");
        int value = table.column("value");
        Map<String, Units.Column> columns = new HashMap<>();
        return table.forEachRow(row -> {
            Units.Column column =
                    columns.computeIfAbsent(row.text(series), text -> Units.ofColumn(Names.normalise(text)));
            if (column.name().isEmpty()) {
                throw row.place().error("the name of the series is missing");
            }
            harvest.point(
                    column.name(),
                    times.read(row, column.name()),
                    column.unit().convert(row.number(value)),
                    row.place());
        });
    }
}
