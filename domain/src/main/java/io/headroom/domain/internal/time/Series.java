package io.headroom.domain.internal.time;

import io.headroom.domain.internal.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;

/** One value for each quarter-hour of a period. A missing value is NaN, never zero. */
public final class Series {
    private static final long MAX_QUARTERS = 100L * 366 * Quarters.PER_DAY;

    private final long firstQuarter;
    private final double[] values;

    public Series(long firstQuarter, double[] values) {
        this.firstQuarter = firstQuarter;
        this.values = values.clone();
    }

    public static Series of(long firstQuarter, long endQuarter, LongToDoubleFunction value) {
        return new Series(
                firstQuarter,
                LongStream.range(firstQuarter, endQuarter).mapToDouble(value).toArray());
    }

    public static Series of(long firstQuarter, List<Double> values) {
        return new Series(
                firstQuarter, values.stream().mapToDouble(Double::doubleValue).toArray());
    }

    /** Merges series into one. Where several have a value, the last one in the list wins. */
    public static Series merge(List<Series> layers) {
        List<Series> filled =
                layers.stream().filter(layer -> layer.values.length > 0).toList();
        long first = filled.stream().mapToLong(Series::firstQuarter).min().orElse(0);
        long length = filled.stream().mapToLong(Series::endQuarter).max().orElse(0) - first;
        if (length > MAX_QUARTERS) {
            throw new BadInputException(
                    "values lie more than a century apart; the first is for " + Quarters.start(first));
        }
        double[] values = new double[(int) length];
        Arrays.fill(values, Double.NaN);
        for (Series layer : filled) {
            for (int i = 0; i < layer.values.length; i++) {
                if (!Double.isNaN(layer.values[i])) {
                    values[(int) (layer.firstQuarter - first) + i] = layer.values[i];
                }
            }
        }
        return new Series(first, values);
    }

    public long firstQuarter() {
        return firstQuarter;
    }

    /** Returns the first quarter-hour after the period. */
    public long endQuarter() {
        return firstQuarter + values.length;
    }

    /** Returns the value, or NaN in a gap and outside the period. */
    public double at(long quarter) {
        return quarter < firstQuarter || quarter >= endQuarter() ? Double.NaN : values[(int) (quarter - firstQuarter)];
    }

    /** Returns the values in {@code [from, to)} as a list, which is what Avro records need. */
    public List<Double> values(long from, long to) {
        return LongStream.range(from, to).mapToObj(this::at).toList();
    }

    public boolean has(long quarter) {
        return !Double.isNaN(at(quarter));
    }

    /**
     * Returns the first quarter-hour from {@code from} on that has no value, or {@code limit} if there is no gap before
     * that.
     */
    public long coveredUntil(long from, long limit) {
        long quarter = from;
        while (quarter < limit && has(quarter)) {
            quarter++;
        }
        return quarter;
    }

    /** Returns this series with its values replaced wherever {@code other} has one. */
    public Series overlaidWith(Series other) {
        return merge(List.of(this, other));
    }
}
