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

    private final RawSamples samples;
    private final long firstQuarter;
    private final double[] values;
    private final double[] northward;
    private final int[] weightsS;

    /** For each quarter-hour, the index of the sample that covers all of it, or -1. */
    private final int[] coveringSample;

    private final boolean[] hasShortSample;

    private Resampler(RawSamples samples, long[] ends) {
        this.samples = samples;
        firstQuarter = Math.floorDiv(samples.startS(0), Quarters.SECONDS);
        int length =
                (int) (Math.floorDiv(Arrays.stream(ends).max().orElseThrow() - 1, Quarters.SECONDS) + 1 - firstQuarter);
        values = new double[length];
        northward = new double[samples.name().endsWith("_deg") ? length : 0];
        weightsS = new int[length];
        coveringSample = new int[length];
        hasShortSample = new boolean[length];
        Arrays.fill(coveringSample, -1);
    }

    static Series toQuarters(RawSamples samples) {
        long[] ends = inferEnds(samples);
        var grid = new Resampler(samples, ends);
        long work = 0;
        for (int i = 0; i < ends.length; i++) {
            work += (ends[i] - samples.startS(i)) / Quarters.SECONDS;
            if (work > (long) MAX_OVERLAPS * grid.values.length) {
                throw samples.location(i).error("the periods of " + samples.name() + " overlap too often");
            }
            if (!Double.isNaN(samples.value(i))) {
                grid.addSample(i, ends[i]);
            }
        }
        return Series.of(
                grid.firstQuarter,
                grid.firstQuarter + grid.values.length,
                quarter -> grid.valueAt((int) (quarter - grid.firstQuarter)));
    }

    private void addSample(int index, long end) {
        long startS = samples.startS(index);
        for (long quarter = Math.floorDiv(startS, Quarters.SECONDS); quarter * Quarters.SECONDS < end; quarter++) {
            int at = (int) (quarter - firstQuarter);
            int weightS = (int)
                    (Math.min(end, (quarter + 1) * Quarters.SECONDS) - Math.max(startS, quarter * Quarters.SECONDS));
            int covering = coveringSample[at];
            if (weightS < Quarters.SECONDS) {
                addPartialSample(at, samples.value(index), weightS);
                hasShortSample[at] |= end - startS < Quarters.SECONDS;
            } else if (covering < 0 || samples.priority(index) > samples.priority(covering)) {
                coveringSample[at] = index;
            } else if (samples.priority(index) == samples.priority(covering)
                    && samples.value(index) != samples.value(covering)) {
                throw samples.conflictError(index, covering);
            }
        }
    }

    /**
     * Adds a sample that covers part of a quarter-hour. Most series take the weighted mean. An aFRR price takes the
     * extreme, and a direction is averaged as a vector, so that the mean of 350° and 10° is north.
     */
    private void addPartialSample(int at, double value, int weightS) {
        if (samples.name().equals(SeriesNames.AFRR_UP)) {
            values[at] = weightsS[at] == 0 ? value : Math.max(values[at], value);
        } else if (samples.name().equals(SeriesNames.AFRR_DOWN)) {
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
            return samples.value(coveringSample[at]);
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
    private static long[] inferEnds(RawSamples samples) {
        long[] stepsS = IntStream.range(1, samples.size())
                .mapToLong(i -> samples.startS(i) - samples.startS(i - 1))
                .toArray();
        long finestS = Arrays.stream(stepsS).min().orElse(Quarters.SECONDS);
        long[] lengthsS = new long[samples.size()];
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
        return IntStream.range(0, samples.size())
                .mapToLong(i -> samples.endS(i) != RawSamples.NO_END
                        ? samples.endS(i)
                        : samples.startS(i)
                                + ((isSparse || stepsS.length == 0) && samples.startS(i) % Quarters.SECONDS != 0
                                        ? 1
                                        : lengthsS[i]))
                .toArray();
    }

    private static long lengthS(long stepS) {
        return stepS == 1800 || stepS == 3600 ? stepS : stepS < Quarters.SECONDS ? 1 : Quarters.SECONDS;
    }
}
