package io.headroom.data.internal.series;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.Limits;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.text.Place;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The samples of one series from one source, before resampling. Empty cells are kept as NaN, because they too show the
 * source's resolution.
 */
final class Samples {
    /** Stands for the end of a sample that has only a start. */
    static final long OPEN = Long.MIN_VALUE;

    private static final long MOST = Limits.FILE_BYTES / 64;

    private final String name;
    private final Place file;
    private long[] seconds = new long[4];
    private long[] ends = new long[4];
    private double[] values = new double[4];
    private int[] lines = new int[4];
    private byte[] ranks = new byte[4];
    private int size;

    Samples(String name, Place file) {
        this.name = name;
        this.file = file;
    }

    /** Adds a sample. Of two samples for the same period, the one with the higher priority is used. */
    void add(long second, long end, double value, int rank, int line) {
        if (size == seconds.length) {
            if (size >= MOST) {
                throw file.atLine(line).error(name + " is over the limit of " + MOST + " values");
            }
            seconds = Arrays.copyOf(seconds, 2 * size);
            ends = Arrays.copyOf(ends, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
            lines = Arrays.copyOf(lines, 2 * size);
            ranks = Arrays.copyOf(ranks, 2 * size);
        }
        seconds[size] = second;
        ends[size] = end;
        values[size] = value;
        ranks[size] = (byte) rank;
        lines[size++] = line;
    }

    /** Returns the samples in order of time, with one for each period. */
    Samples inOrder() {
        if (IntStream.range(1, size).allMatch(i -> seconds[i - 1] < seconds[i])) {
            return this;
        }
        var sorted = new Samples(name, file);
        IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingLong(this::second)
                        .thenComparingLong(this::end)
                        .thenComparingInt(i -> -ranks[i]))
                .forEachOrdered(i -> sorted.addUnlessRepeated(this, i));
        return sorted;
    }

    BadInputException conflict(int index, int other) {
        return place(index)
                .error("%s at %s is %s here but %s on line %d"
                        .formatted(
                                name,
                                Instant.ofEpochSecond(Math.max(seconds[index], seconds[other])),
                                Numbers.show(values[index]),
                                Numbers.show(values[other]),
                                lines[other]));
    }

    String name() {
        return name;
    }

    int size() {
        return size;
    }

    long second(int index) {
        return seconds[index];
    }

    long end(int index) {
        return ends[index];
    }

    double value(int index) {
        return values[index];
    }

    int rank(int index) {
        return ranks[index];
    }

    Place place(int index) {
        return file.atLine(lines[index]);
    }

    /** Returns the index of the sample that reaches furthest in time. */
    int last() {
        int last = size - 1;
        for (int i = 0; i < size; i++) {
            last = reach(i) > reach(last) ? i : last;
        }
        return last;
    }

    long reach(int index) {
        return Math.max(seconds[index], ends[index]);
    }

    private void addUnlessRepeated(Samples from, int i) {
        int last = size - 1;
        boolean isRepeat = size > 0 && seconds[last] == from.seconds[i] && ends[last] == from.ends[i];
        if (isRepeat && Double.isNaN(values[last])) {
            size--;
        } else if (isRepeat
                && (Double.isNaN(from.values[i]) || from.values[i] == values[last] || from.ranks[i] < ranks[last])) {
            return;
        }
        add(from.seconds[i], from.ends[i], from.values[i], from.ranks[i], from.lines[i]);
        if (size - 1 > last && isRepeat) {
            throw conflict(size - 1, last);
        }
    }
}
