package io.headroom.data.internal.feeds;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.internal.uplink.RecordFile;
import io.headroom.schemas.Observation;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The current value of each series in each quarter-hour, taken from the feed with the highest priority. Selected series
 * are also kept on disk.
 */
final class FeedValueStore {
    private static final int MAX_PRIORITY = 2;

    /**
     * One value and the priority of its feed.
     *
     * @param isRestored true if the value was read from disk; it may never have reached Kafka, so it counts as changed
     *     when a feed delivers it again
     */
    private record StoredValue(double value, int priority, boolean isRestored) {}

    private record SeriesFile(String name, int priority, RecordFile<Observation> file) {}

    private final Map<String, NavigableMap<Long, StoredValue>> valuesBySeries = new HashMap<>();
    private final List<SeriesFile> files = new ArrayList<>();

    FeedValueStore(Path folder, List<String> stored) {
        stored.forEach(name -> IntStream.rangeClosed(1, MAX_PRIORITY)
                .forEach(priority -> files.add(new SeriesFile(
                        name,
                        priority,
                        new RecordFile<>(folder.resolve(name + "." + priority + ".values"), Observation.class)))));
        files.forEach(seriesFile -> seriesFile.file.read().ifPresent(record -> {
            for (int i = 0; i < record.getValues().size(); i++) {
                if (!record.getValues().get(i).isNaN()) {
                    column(seriesFile.name)
                            .put(
                                    Quarters.of(record.getStart()) + i,
                                    new StoredValue(record.getValues().get(i), seriesFile.priority, true));
                }
            }
        }));
    }

    /** Stores the values, except where one of a higher priority is held, and returns the quarter-hours that changed. */
    NavigableSet<Long> update(String name, Series series, int priority) {
        NavigableSet<Long> changed = new TreeSet<>();
        for (long quarter = series.firstQuarter(); quarter < series.endQuarter(); quarter++) {
            StoredValue before = column(name).get(quarter);
            if (series.has(quarter) && (before == null || before.priority <= priority)) {
                column(name).put(quarter, new StoredValue(series.at(quarter), priority, false));
                if (before == null
                        || before.isRestored
                        || before.value != series.at(quarter)
                        || (before.priority == Feed.FORECAST_PRIORITY && priority != Feed.FORECAST_PRIORITY)) {
                    changed.add(quarter);
                }
            }
        }
        return changed;
    }

    /** Forgets the values before this quarter-hour, and writes the selected series to disk. */
    void pruneAndSave(long quarter) {
        valuesBySeries.values().forEach(values -> values.headMap(quarter).clear());
        for (SeriesFile seriesFile : files) {
            if (!column(seriesFile.name).isEmpty()) {
                long first = column(seriesFile.name).firstKey();
                long end = endQuarter(seriesFile.name);
                seriesFile.file.write(new Observation(
                        seriesFile.name,
                        Quarters.start(first),
                        Instant.EPOCH,
                        series(seriesFile.name, seriesFile.priority, first, end).values(first, end)));
            }
        }
    }

    long endQuarter(String name) {
        return column(name).lastKey() + 1;
    }

    Series series(String name, int minPriority, long first, long end) {
        return Series.of(first, end, quarter -> {
            StoredValue value = column(name).get(quarter);
            return value == null || value.priority < minPriority ? Double.NaN : value.value;
        });
    }

    SeriesSet seriesSet(List<String> names, long first, long end) {
        return new SeriesSet(
                "the feeds",
                names.stream()
                        .collect(Collectors.toMap(
                                name -> name, name -> series(name, Feed.FORECAST_PRIORITY, first, end))));
    }

    private NavigableMap<Long, StoredValue> column(String name) {
        return valuesBySeries.computeIfAbsent(name, unused -> new TreeMap<>());
    }
}
