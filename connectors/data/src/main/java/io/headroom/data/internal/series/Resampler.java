package io.headroom.data.internal.series;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.Numbers;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Resamples sorted samples to quarter-hours. Each sample is weighted by how much of a quarter-hour it covers. */
final class Resampler {
    /**
     * In a file with a finer resolution, this many hourly or half-hourly steps in a row mean that the resolution has
     * changed. Fewer mean that rows are missing.
     */
    private static final int MIN_STEPS_FOR_NEW_RESOLUTION = 12;

    private static final int MAX_OVERLAPS = 16;

    private final RawSamples rawSamples;
    private final long firstQuarter;
    private final double[] values;
    private final double[] northward;
    private final int[] weightsS;

    /** For each quarter-hour, the index of the sample that covers all of it, or -1. */
    private final int[] coveringSample;

    private final boolean[] hasShortSample;

    private Resampler(RawSamples rawSamples, long[] ends) {
        this.rawSamples = rawSamples;
        firstQuarter = Math.floorDiv(rawSamples.startS(0), Quarters.SECONDS);
        int length =
                (int) (Math.floorDiv(Arrays.stream(ends).max().orElseThrow() - 1, Quarters.SECONDS) + 1 - firstQuarter);
        values = new double[length];
        northward = new double[rawSamples.name().endsWith("_deg") ? length : 0];
        weightsS = new int[length];
        coveringSample = new int[length];
        hasShortSample = new boolean[length];
        Arrays.fill(coveringSample, -1);
    }

    static Series toQuarters(RawSamples rawSamples) {
        long[] ends = inferEnds(rawSamples);
        var grid = new Resampler(rawSamples, ends);
        long work = 0;
        for (int i = 0; i < ends.length; i++) {
            work += (ends[i] - rawSamples.startS(i)) / Quarters.SECONDS;
            if (work > (long) MAX_OVERLAPS * grid.values.length) {
                throw rawSamples.place(i).error("the periods of " + rawSamples.name() + " overlap too often");
            }
            if (!Double.isNaN(rawSamples.value(i))) {
                grid.addSample(i, ends[i]);
            }
        }
        return Series.of(
                grid.firstQuarter,
                grid.firstQuarter + grid.values.length,
                quarter -> grid.valueAt((int) (quarter - grid.firstQuarter)));
    }

    private void addSample(int index, long end) {
        long second = rawSamples.startS(index);
        for (long quarter = Math.floorDiv(second, Quarters.SECONDS); quarter * Quarters.SECONDS < end; quarter++) {
            int at = (int) (quarter - firstQuarter);
            int weightS = (int)
                    (Math.min(end, (quarter + 1) * Quarters.SECONDS) - Math.max(second, quarter * Quarters.SECONDS));
            int held = coveringSample[at];
            if (weightS < Quarters.SECONDS) {
                addPartialSample(at, rawSamples.value(index), weightS);
                hasShortSample[at] |= end - second < Quarters.SECONDS;
            } else if (held < 0 || rawSamples.priority(index) > rawSamples.priority(held)) {
                coveringSample[at] = index;
            } else if (rawSamples.priority(index) == rawSamples.priority(held)
                    && rawSamples.value(index) != rawSamples.value(held)) {
                throw rawSamples.conflictError(index, held);
            }
        }
    }

    /**
     * Adds a sample that covers part of a quarter-hour. Most series take the weighted mean. An aFRR price takes the
     * extreme, and a direction is averaged as a vector, so that the mean of 350° and 10° is north.
     */
    private void addPartialSample(int at, double value, int weightS) {
        if (rawSamples.name().equals(SeriesNames.AFRR_UP)) {
            values[at] = weightsS[at] == 0 ? value : Math.max(values[at], value);
        } else if (rawSamples.name().equals(SeriesNames.AFRR_DOWN)) {
            values[at] = weightsS[at] == 0 ? value : Math.min(values[at], value);
        } else if (northward.length > 0) {
            values[at] += weightS * Math.sin(Math.toRadians(value));
            northward[at] += weightS * Math.cos(Math.toRadians(value));
        } else {
            values[at] += (value - values[at]) * weightS / (weightsS[at] + weightS);
        }
        weightsS[at] += weightS;
    }

    /**
     * Returns a quarter-hour's value. That is NaN if only the edges of long samples reach into the quarter-hour and
     * they do not fill it.
     */
    private double valueAt(int at) {
        if (coveringSample[at] >= 0) {
            return rawSamples.value(coveringSample[at]);
        }
        if (!hasShortSample[at] && weightsS[at] < Quarters.SECONDS) {
            return Double.NaN;
        }
        return Numbers.roundOffNoise(
                northward.length > 0
                        ? (Math.toDegrees(Math.atan2(values[at], northward[at])) + 360) % 360
                        : values[at]);
    }

    /**
     * Returns the end of each sample. A missing end is inferred from the spacing of the samples, and samples less than
     * a quarter-hour apart count as instantaneous.
     */
    private static long[] inferEnds(RawSamples rawSamples) {
        long[] stepsS = IntStream.range(1, rawSamples.size())
                .mapToLong(i -> rawSamples.startS(i) - rawSamples.startS(i - 1))
                .toArray();
        long finestS = Arrays.stream(stepsS).min().orElse(Quarters.SECONDS);
        long[] lengthsS = new long[rawSamples.size()];
        Arrays.fill(lengthsS, lengthS(finestS));
        int from = 0;
        for (int to = 1; to <= stepsS.length; to++) {
            if (to == stepsS.length || stepsS[to] != stepsS[from]) {
                if (to - from >= MIN_STEPS_FOR_NEW_RESOLUTION && lengthS(stepsS[from]) > Quarters.SECONDS) {
                    // The last row of the run lasts as long as the others, unless the next row comes sooner.
                    boolean lastIsWhole = to == stepsS.length || stepsS[to] > stepsS[from];
                    Arrays.fill(lengthsS, from, lastIsWhole ? to + 1 : to, lengthS(stepsS[from]));
                }
                from = to;
            }
        }
        boolean isSparse = finestS >= Quarters.SECONDS && finestS != lengthS(finestS);
        return IntStream.range(0, rawSamples.size())
                .mapToLong(i -> rawSamples.endS(i) != RawSamples.NO_END
                        ? rawSamples.endS(i)
                        : rawSamples.startS(i)
                                + ((isSparse || stepsS.length == 0) && rawSamples.startS(i) % Quarters.SECONDS != 0
                                        ? 1
                                        : lengthsS[i]))
                .toArray();
    }

    private static long lengthS(long stepS) {
        return stepS == 1800 || stepS == 3600 ? stepS : stepS < Quarters.SECONDS ? 1 : Quarters.SECONDS;
    }
}
