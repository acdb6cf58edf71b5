package io.headroom.domain.internal.time;

import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;

/** One value for each quarter-hour of a period. A missing value is NaN, never zero. */
public final class Series {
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

    public long firstQuarter() {
        return firstQuarter;
    }

    /** Exclusive. */
    public long endQuarter() {
        return firstQuarter + values.length;
    }

    /** NaN in a gap and outside the period. */
    public double at(long quarter) {
        return quarter < firstQuarter || quarter >= endQuarter() ? Double.NaN : values[(int) (quarter - firstQuarter)];
    }

    public boolean has(long quarter) {
        return !Double.isNaN(at(quarter));
    }

    /** The first quarter-hour without a value from {@code from} on, or {@code limit} if none comes before it. */
    public long coveredUntil(long from, long limit) {
        long quarter = from;
        while (quarter < limit && has(quarter)) {
            quarter++;
        }
        return quarter;
    }

    /** This series with the other's values wherever the other has one. */
    public Series overlaidWith(Series other) {
        return of(
                Math.min(firstQuarter, other.firstQuarter),
                Math.max(endQuarter(), other.endQuarter()),
                q -> other.has(q) ? other.at(q) : at(q));
    }
}
