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

    static void read(CsvReader csvReader, SeriesCollector seriesCollector) {
        List<String> names = csvReader.columns();
        String timeName = TIME_COLUMNS.stream()
                .filter(names::contains)
                .findFirst()
                .orElseThrow(
                        () -> csvReader.location().error("this table has no column of a series that Headroom reads"));
        int time = csvReader.column(timeName);
        // The date and the time of day may be in separate columns.
        int date = DATE_COLUMNS.stream()
                .filter(name -> names.contains(name) && !name.equals(timeName))
                .mapToInt(names::indexOf)
                .findFirst()
                .orElse(-1);
        TimeColumn times = csvReader.timeColumn(
                csvRow -> date >= 0 && csvRow.text(time).matches("(?i)\\d\\d?[:.]\\d\\d([:.]\\d\\d)?( ?[ap]m)?")
                        ? csvRow.text(date) + " " + csvRow.text(time)
                        : csvRow.text(time),
                timeName.endsWith("_utc")
                        ? ZoneOffset.UTC
                        : seriesCollector.options().timeZone());
        int rows = names.contains("series")
                ? readLong(csvReader, times, seriesCollector)
                : readWide(csvReader, times, List.of(timeName, "date", "datum", "end", ""), seriesCollector);
        if (rows == 0) {
            throw csvReader.location().error("there are no rows below the header");
        }
    }

    private static int readWide(
            CsvReader csvReader, TimeColumn times, List<String> skipped, SeriesCollector seriesCollector) {
        Map<Integer, UnitConversions.ConvertedColumn> columns = new LinkedHashMap<>();
        for (int column = 0; column < csvReader.columns().size(); column++) {
            if (!skipped.contains(csvReader.columns().get(column)) && !csvReader.isTextColumn(column)) {
                columns.put(column, UnitConversions.ofColumn(csvReader.columns().get(column)));
            }
        }
        if (columns.isEmpty()) {
            throw csvReader.location().error("there is no column of numbers beside the time");
        }
        return csvReader.forEachRow(csvRow -> {
            Instant time = times.read(csvRow);
            columns.forEach((index, convertedColumn) -> seriesCollector.addPoint(
                    convertedColumn.name(),
                    time,
                    convertedColumn.conversion().convert(csvRow.number(index)),
                    csvRow.location()));
        });
    }

    private static int readLong(CsvReader csvReader, TimeColumn times, SeriesCollector seriesCollector) {
        int series = csvReader.column("series");
        int value = csvReader.column("value");
        Map<String, UnitConversions.ConvertedColumn> columns = new HashMap<>();
        return csvReader.forEachRow(csvRow -> {
            UnitConversions.ConvertedColumn convertedColumn = columns.computeIfAbsent(
                    csvRow.text(series), text -> UnitConversions.ofColumn(InputNames.normalise(text)));
            if (convertedColumn.name().isEmpty()) {
                throw csvRow.location().error("the name of the series is missing");
            }
            seriesCollector.addPoint(
                    convertedColumn.name(),
                    times.read(csvRow, convertedColumn.name()),
                    convertedColumn.conversion().convert(csvRow.number(value)),
                    csvRow.location());
        });
    }
}
