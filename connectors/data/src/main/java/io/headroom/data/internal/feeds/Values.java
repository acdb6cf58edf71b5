package io.headroom.data.internal.feeds;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.internal.uplink.Notebook;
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
final class Values {
    private static final int HIGHEST_AUTHORITY = 2;

    /**
     * One value and the priority of its feed.
     *
     * @param isRecalled true if the value was read from disk; it may never have reached Kafka, so it counts as changed
     *     when a feed delivers it again
     */
    private record Held(double value, int authority, boolean isRecalled) {}

    private record Page(String name, int authority, Notebook<Observation> notebook) {}

    private final Map<String, NavigableMap<Long, Held>> held = new HashMap<>();
    private final List<Page> pages = new ArrayList<>();

    Values(Path folder, List<String> stored) {
        stored.forEach(name -> IntStream.rangeClosed(1, HIGHEST_AUTHORITY)
                .forEach(authority -> pages.add(new Page(
                        name,
                        authority,
                        new Notebook<>(folder.resolve(name + "." + authority + ".values"), Observation.class)))));
        pages.forEach(page -> page.notebook.read().ifPresent(record -> {
            for (int i = 0; i < record.getValues().size(); i++) {
                if (!record.getValues().get(i).isNaN()) {
                    column(page.name)
                            .put(
                                    Quarters.of(record.getStart()) + i,
                                    new Held(record.getValues().get(i), page.authority, true));
                }
            }
        }));
    }

    /** Stores the values, except where one of a higher priority is held, and returns the quarter-hours that changed. */
    NavigableSet<Long> take(String name, Series series, int authority) {
        NavigableSet<Long> changed = new TreeSet<>();
        for (long quarter = series.firstQuarter(); quarter < series.endQuarter(); quarter++) {
            Held before = column(name).get(quarter);
            if (series.has(quarter) && (before == null || before.authority <= authority)) {
                column(name).put(quarter, new Held(series.at(quarter), authority, false));
                if (before == null
                        || before.isRecalled
                        || before.value != series.at(quarter)
                        || (before.authority == Feed.FORECAST && authority != Feed.FORECAST)) {
                    changed.add(quarter);
                }
            }
        }
        return changed;
    }

    /** Forgets the values before this quarter-hour, and writes the selected series to disk. */
    void keepFrom(long quarter) {
        held.values().forEach(values -> values.headMap(quarter).clear());
        for (Page page : pages) {
            if (!column(page.name).isEmpty()) {
                long first = column(page.name).firstKey();
                long end = end(page.name);
                page.notebook.write(new Observation(
                        page.name,
                        Quarters.start(first),
                        Instant.EPOCH,
                        of(page.name, page.authority, first, end).values(first, end)));
            }
        }
    }

    long end(String name) {
        return column(name).lastKey() + 1;
    }

    Series of(String name, int leastAuthority, long first, long end) {
        return Series.of(first, end, quarter -> {
            Held value = column(name).get(quarter);
            return value == null || value.authority < leastAuthority ? Double.NaN : value.value;
        });
    }

    SeriesSet all(List<String> names, long first, long end) {
        return new SeriesSet(
                "the feeds",
                names.stream().collect(Collectors.toMap(name -> name, name -> of(name, Feed.FORECAST, first, end))));
    }

    private NavigableMap<Long, Held> column(String name) {
        return held.computeIfAbsent(name, unused -> new TreeMap<>());
    }
}
