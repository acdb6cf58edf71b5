package io.headroom.data.internal.series;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.InputLimits;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.Numbers;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The samples of one series from one source, before resampling. Empty cells are kept as NaN, because they too show the
 * source's resolution.
 */
final class RawSamples {
    /** Stands for the end of a sample that has only a start. */
    static final long NO_END = Long.MIN_VALUE;

    private static final long MAX_SAMPLES = InputLimits.FILE_BYTES / 64;

    private final String name;
    private final InputLocation file;
    private long[] startsS = new long[4];
    private long[] endsS = new long[4];
    private double[] values = new double[4];
    private int[] lines = new int[4];
    private byte[] priorities = new byte[4];
    private int size;

    RawSamples(String name, InputLocation file) {
        this.name = name;
        this.file = file;
    }

    /** Adds a sample. Of two samples for the same period, the one with the higher priority is used. */
    void add(long startS, long endS, double value, int priority, int line) {
        if (size == startsS.length) {
            if (size >= MAX_SAMPLES) {
                throw file.atLine(line).error(name + " is over the limit of " + MAX_SAMPLES + " values");
            }
            startsS = Arrays.copyOf(startsS, 2 * size);
            endsS = Arrays.copyOf(endsS, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
            lines = Arrays.copyOf(lines, 2 * size);
            priorities = Arrays.copyOf(priorities, 2 * size);
        }
        startsS[size] = startS;
        endsS[size] = endS;
        values[size] = value;
        priorities[size] = (byte) priority;
        lines[size++] = line;
    }

    /** Returns the samples in order of time, with one for each period. */
    RawSamples sortedAndDeduplicated() {
        if (IntStream.range(1, size).allMatch(i -> startsS[i - 1] < startsS[i])) {
            return this;
        }
        var sorted = new RawSamples(name, file);
        IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingLong(this::startS)
                        .thenComparingLong(this::endS)
                        .thenComparingInt(i -> -priorities[i]))
                .forEachOrdered(i -> sorted.addUnlessRepeated(this, i));
        return sorted;
    }

    BadInputException conflictError(int index, int other) {
        return location(index)
                .error("%s at %s is %s here but %s on line %d"
                        .formatted(
                                name,
                                Instant.ofEpochSecond(Math.max(startsS[index], startsS[other])),
                                Numbers.format(values[index]),
                                Numbers.format(values[other]),
                                lines[other]));
    }

    String name() {
        return name;
    }

    int size() {
        return size;
    }

    long startS(int index) {
        return startsS[index];
    }

    long endS(int index) {
        return endsS[index];
    }

    double value(int index) {
        return values[index];
    }

    int priority(int index) {
        return priorities[index];
    }

    InputLocation location(int index) {
        return file.atLine(lines[index]);
    }

    /** Returns the index of the sample that reaches furthest in time. */
    int indexOfLatest() {
        int last = size - 1;
        for (int i = 0; i < size; i++) {
            last = latestS(i) > latestS(last) ? i : last;
        }
        return last;
    }

    long latestS(int index) {
        return Math.max(startsS[index], endsS[index]);
    }

    private void addUnlessRepeated(RawSamples from, int i) {
        int last = size - 1;
        boolean isRepeat = size > 0 && startsS[last] == from.startsS[i] && endsS[last] == from.endsS[i];
        if (isRepeat && Double.isNaN(values[last])) {
            size--;
        } else if (isRepeat
                && (Double.isNaN(from.values[i])
                        || from.values[i] == values[last]
                        || from.priorities[i] < priorities[last])) {
            return;
        }
        add(from.startsS[i], from.endsS[i], from.values[i], from.priorities[i], from.lines[i]);
        if (size - 1 > last && isRepeat) {
            throw conflictError(size - 1, last);
        }
    }
}
