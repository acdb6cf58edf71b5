package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.SeriesCollector;
import io.headroom.settings.internal.text.CsvReader;
import io.headroom.settings.internal.text.InputNames;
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

    static void read(CsvReader table, SeriesCollector collector) {
        List<String> names = table.columns();
        String timeName = TIME_COLUMNS.stream()
                .filter(names::contains)
                .findFirst()
                .orElseThrow(() -> table.location().error("this table has no column of a series that Headroom reads"));
        int time = table.column(timeName);
        // The date and the time of day may be in separate columns.
        int date = DATE_COLUMNS.stream()
                .filter(name -> names.contains(name) && !name.equals(timeName))
                .mapToInt(names::indexOf)
                .findFirst()
                .orElse(-1);
        TimeColumn times = table.timeColumn(
                row -> date >= 0 && row.text(time).matches("(?i)\\d\\d?[:.]\\d\\d([:.]\\d\\d)?( ?[ap]m)?")
                        ? row.text(date) + " " + row.text(time)
                        : row.text(time),
                timeName.endsWith("_utc") ? ZoneOffset.UTC : collector.options().timeZone());
        int rows = names.contains("series")
                ? readLong(table, times, collector)
                : readWide(table, times, List.of(timeName, "date", "datum", "end", ""), collector);
        if (rows == 0) {
            throw table.location().error("there are no rows below the header");
        }
    }

    private static int readWide(CsvReader table, TimeColumn times, List<String> skipped, SeriesCollector collector) {
        Map<Integer, UnitConversions.ConvertedColumn> columns = new LinkedHashMap<>();
        for (int column = 0; column < table.columns().size(); column++) {
            if (!skipped.contains(table.columns().get(column)) && !table.isTextColumn(column)) {
                columns.put(column, UnitConversions.ofColumn(table.columns().get(column)));
            }
        }
        if (columns.isEmpty()) {
            throw table.location().error("there is no column of numbers beside the time");
        }
        return table.forEachRow(row -> {
            Instant time = times.read(row);
            columns.forEach((index, convertedColumn) -> collector.addPoint(
                    convertedColumn.name(),
                    time,
                    convertedColumn.conversion().convert(row.number(index)),
                    row.location()));
        });
    }

    private static int readLong(CsvReader table, TimeColumn times, SeriesCollector collector) {
        int series = table.column("series");
        int value = table.column("value");
        Map<String, UnitConversions.ConvertedColumn> columns = new HashMap<>();
        return table.forEachRow(row -> {
            UnitConversions.ConvertedColumn convertedColumn = columns.computeIfAbsent(
                    row.text(series), text -> UnitConversions.ofColumn(InputNames.normalise(text)));
            if (convertedColumn.name().isEmpty()) {
                throw row.location().error("the name of the series is missing");
            }
            collector.addPoint(
                    convertedColumn.name(),
                    times.read(row, convertedColumn.name()),
                    convertedColumn.conversion().convert(row.number(value)),
                    row.location());
        });
    }
}
