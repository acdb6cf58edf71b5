package io.headroom.connectors.internal.series;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import java.time.Instant;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Lays sorted samples on quarter-hours. */
final class Resampler {
    /** In a finer file, this many hourly steps in a row are a change of step, and fewer are missing rows. */
    private static final int STEPS_THAT_SHOW_A_CHANGE = 12;

    private Resampler() {}

    static Series toQuarters(Samples samples) {
        long[] stepsS = IntStream.range(1, samples.size())
                .mapToLong(i -> samples.second(i) - samples.second(i - 1))
                .toArray();
        long finestS = Arrays.stream(stepsS).min().orElse(Quarters.SECONDS);
        int[] spans = spans(stepsS, finestS);
        long first = quarter(samples, 0);
        int last = samples.size() - 1;
        double[] values = new double[(int) (quarter(samples, last) - first) + spans[last]];
        Arrays.fill(values, Double.NaN);
        int from = 0;
        while (from <= last) {
            if (finestS >= Quarters.SECONDS && samples.second(from) % Quarters.SECONDS != 0) {
                throw samples.place(from)
                        .error(
                                Instant.ofEpochSecond(samples.second(from))
                                        + " is not the start of a quarter-hour, which rows that are 15 minutes or more apart must be");
            }
            int to = from + 1;
            while (to <= last && quarter(samples, to) == quarter(samples, from)) {
                to++;
            }
            int at = (int) (quarter(samples, from) - first);
            Arrays.fill(values, at, at + spans[to - 1], mean(samples, from, to));
            from = to;
        }
        return new Series(first, values);
    }

    /** How many quarter-hours each sample stands for. */
    private static int[] spans(long[] stepsS, long finestS) {
        int[] spans = new int[stepsS.length + 1];
        Arrays.fill(spans, quartersIn(finestS));
        int from = 0;
        for (int to = 1; to <= stepsS.length; to++) {
            if (to == stepsS.length || stepsS[to] != stepsS[from]) {
                if (to - from >= STEPS_THAT_SHOW_A_CHANGE && quartersIn(stepsS[from]) > 1) {
                    // The run's last row has the same span, unless the next row comes sooner.
                    boolean lastIsWhole = to == stepsS.length || stepsS[to] > stepsS[from];
                    Arrays.fill(spans, from, lastIsWhole ? to + 1 : to, quartersIn(stepsS[from]));
                }
                from = to;
            }
        }
        return spans;
    }

    private static int quartersIn(long stepS) {
        return stepS == 1800 || stepS == 3600 ? (int) stepS / Quarters.SECONDS : 1;
    }

    private static double mean(Samples samples, int from, int to) {
        if (to - from == 1) {
            return samples.value(from);
        }
        double[] known = IntStream.range(from, to)
                .mapToDouble(samples::value)
                .filter(Double::isFinite)
                .toArray();
        if (known.length > 1 && samples.name().endsWith("_deg")) {
            // The mean of 350° and 10° is north, not south.
            double east =
                    Arrays.stream(known).map(Math::toRadians).map(Math::sin).sum();
            double north =
                    Arrays.stream(known).map(Math::toRadians).map(Math::cos).sum();
            return (Math.toDegrees(Math.atan2(east, north)) + 360) % 360;
        }
        return Arrays.stream(known).average().orElse(Double.NaN);
    }

    private static long quarter(Samples samples, int index) {
        return Math.floorDiv(samples.second(index), Quarters.SECONDS);
    }
}
