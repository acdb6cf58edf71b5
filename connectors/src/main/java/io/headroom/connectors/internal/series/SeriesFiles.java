package io.headroom.connectors.internal.series;

import io.headroom.connectors.internal.text.Names;
import io.headroom.connectors.internal.text.Place;
import io.headroom.connectors.internal.text.Table;
import io.headroom.connectors.internal.text.TimeColumn;
import io.headroom.domain.internal.Limits;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesSet;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Reads series files: a time column and either a column for each series, or the columns series and value. */
public final class SeriesFiles {
    public static final List<String> TIME_COLUMNS =
            List.of("time", "time_utc", "timestamp", "timestamp_utc", "datetime", "datetime_utc", "date_time");
    private static final int MOST_YEARS = 30;
    private static final long MOST_QUARTERS = MOST_YEARS * 366L * Quarters.PER_DAY;
    private static final long MOST_VALUES = Limits.FILE_BYTES / Double.BYTES;

    private SeriesFiles() {}

    /**
     * Merges the files by time and column; where two have a value, the later file wins.
     *
     * @param zone of the times that have no offset
     */
    public static SeriesSet read(List<Path> files, ZoneId zone) {
        Map<String, List<Samples>> byName = new LinkedHashMap<>();
        for (Path file : files) {
            for (Samples samples : readFile(file, zone)) {
                byName.computeIfAbsent(samples.name(), name -> new ArrayList<>())
                        .add(samples);
            }
        }
        requireBoundedSize(byName.values());
        Map<String, Series> columns = new HashMap<>();
        byName.forEach((name, parts) ->
                parts.forEach(part -> columns.merge(name, Resampler.toQuarters(part), Series::overlaidWith)));
        return new SeriesSet(files.stream().map(Path::toString).collect(Collectors.joining(", ")), columns);
    }

    private static List<Samples> readFile(Path file, ZoneId zone) {
        try (Table table = Table.open(file, TIME_COLUMNS)) {
            String timeName = TIME_COLUMNS.stream()
                    .filter(table.columns()::contains)
                    .findFirst()
                    .orElseThrow();
            int time = table.column(timeName);
            TimeColumn times = table.times(time, timeName.endsWith("_utc") ? ZoneOffset.UTC : zone);
            Collection<Samples> all =
                    table.columns().contains("series") ? readLong(table, times) : readWide(table, times, time);
            if (all.stream().allMatch(samples -> samples.size() == 0)) {
                throw table.place().error("there are no rows below the header");
            }
            return all.stream().map(Samples::inOrder).toList();
        }
    }

    private static Collection<Samples> readWide(Table table, TimeColumn times, int timeColumn) {
        Map<Integer, Samples> byColumn = new LinkedHashMap<>();
        for (int column = 0; column < table.columns().size(); column++) {
            String name = table.columns().get(column);
            if (column != timeColumn && !name.isEmpty() && !table.holdsWords(column)) {
                byColumn.put(column, new Samples(name, table.place()));
            }
        }
        if (byColumn.isEmpty()) {
            throw table.place().error("there is no column of numbers beside the time");
        }
        table.forEachRow(row -> {
            Instant time = times.read(row);
            byColumn.forEach((column, samples) -> samples.add(
                    time.getEpochSecond(), row.number(column), row.place().line()));
        });
        return byColumn.values();
    }

    private static Collection<Samples> readLong(Table table, TimeColumn times) {
        int series = table.column("series");
        int value = table.column("value");
        Map<String, Samples> byName = new LinkedHashMap<>();
        table.forEachRow(row -> {
            String name = Names.normalise(row.text(series));
            if (name.isEmpty()) {
                throw row.place().error("the name of the series is missing");
            }
            byName.computeIfAbsent(name, key -> new Samples(name, table.place()))
                    .add(
                            times.read(row, name).getEpochSecond(),
                            row.number(value),
                            row.place().line());
        });
        return byName.values();
    }

    /** A series is one array from its first time to its last, so a mistyped year must be caught before that is made. */
    private static void requireBoundedSize(Collection<List<Samples>> columns) {
        long values = 0;
        for (List<Samples> parts : columns) {
            Samples first = Collections.min(parts, Comparator.comparingLong(part -> part.second(0)));
            Samples last = Collections.max(parts, Comparator.comparingLong(Samples::lastSecond));
            long quarters = (last.lastSecond() - first.second(0)) / Quarters.SECONDS;
            values += quarters;
            if (quarters > MOST_QUARTERS || values > MOST_VALUES) {
                Samples largest = Collections.max(parts, Comparator.comparingInt(Samples::size));
                long middle = largest.second(largest.size() / 2);
                Place outlier = middle - first.second(0) > last.lastSecond() - middle
                        ? first.place(0)
                        : last.place(last.size() - 1);
                throw outlier.error("%s would run from %s to %s, past the limit of %s; check this date"
                        .formatted(
                                first.name(),
                                Instant.ofEpochSecond(first.second(0)),
                                Instant.ofEpochSecond(last.lastSecond()),
                                quarters > MOST_QUARTERS ? MOST_YEARS + " years" : MOST_VALUES + " values in all"));
            }
        }
    }
}
