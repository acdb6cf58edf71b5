package io.headroom.connectors.internal.series;

import io.headroom.connectors.internal.text.Numbers;
import io.headroom.connectors.internal.text.Place;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** The rows of one series in one file. Empty cells are kept, as NaN, because they too show the file's step. */
final class Samples {
    private final String name;
    private final Place file;
    private long[] seconds = new long[4];
    private double[] values = new double[4];
    private int[] lines = new int[4];
    private int size;

    Samples(String name, Place file) {
        this.name = name;
        this.file = file;
    }

    void add(long epochSecond, double value, int line) {
        if (size == seconds.length) {
            seconds = Arrays.copyOf(seconds, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
            lines = Arrays.copyOf(lines, 2 * size);
        }
        seconds[size] = epochSecond;
        values[size] = value;
        lines[size++] = line;
    }

    /** Sorted, with one sample for each time. */
    Samples inOrder() {
        if (IntStream.range(1, size).allMatch(i -> seconds[i - 1] < seconds[i])) {
            return this;
        }
        var sorted = new Samples(name, file);
        IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingLong(this::second))
                .forEachOrdered(i -> sorted.addUnlessRepeated(seconds[i], values[i], lines[i]));
        return sorted;
    }

    private void addUnlessRepeated(long epochSecond, double value, int line) {
        int last = size - 1;
        if (size == 0 || seconds[last] != epochSecond) {
            add(epochSecond, value, line);
        } else if (Double.isNaN(values[last])) {
            values[last] = value;
            lines[last] = line;
        } else if (!Double.isNaN(value) && value != values[last]) {
            throw file.atLine(line)
                    .error("%s at %s is %s here but %s on line %d"
                            .formatted(
                                    name,
                                    Instant.ofEpochSecond(epochSecond),
                                    Numbers.show(value),
                                    Numbers.show(values[last]),
                                    lines[last]));
        }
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

    long lastSecond() {
        return seconds[size - 1];
    }

    double value(int index) {
        return values[index];
    }

    Place place(int index) {
        return file.atLine(lines[index]);
    }
}
