package io.headroom.domain.internal.time;

import io.headroom.domain.internal.BadInputException;
import io.headroom.plant.SeriesValues;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * A set of series, by name.
 *
 * @param source the file names or a label, which error messages start with
 */
public record SeriesSet(String source, Map<String, Series> columns) implements SeriesValues {
    private static final Series EMPTY = new Series(0, new double[0]);

    public SeriesSet {
        columns = Collections.unmodifiableMap(new TreeMap<>(columns));
    }

    @Override
    public double at(String series, long quarter) {
        return get(series).at(quarter);
    }

    public boolean has(String name) {
        return columns.containsKey(name);
    }

    /** Returns the named series, or an empty series if there is none. */
    public Series get(String name) {
        return columns.getOrDefault(name, EMPTY);
    }

    /** Refuses a series that is absent or has a gap in {@code [from, to)}. The error names the series and the gap. */
    public void require(String name, long from, long to) {
        if (!has(name)) {
            throw new BadInputException("%s: no column %s; the columns are %s"
                    .formatted(source, name, String.join(", ", columns.keySet())));
        }
        Series series = get(name);
        long gapStart = series.coveredUntil(from, to);
        if (gapStart < to) {
            long gapEnd = gapStart;
            while (gapEnd < to && !series.has(gapEnd)) {
                gapEnd++;
            }
            throw new BadInputException("%s: %s has no value from %s until %s"
                    .formatted(source, name, Quarters.start(gapStart), Quarters.start(gapEnd)));
        }
    }
}
