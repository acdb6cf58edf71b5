package io.headroom.domain.internal.forecast;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import java.io.Serializable;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Forecasts an outer level from harmonic constants. The surge in the latest measurement is added to the tide, and
 * decays with lead time.
 *
 * @param surgeSigmaM the standard deviation of the level around the astronomical tide
 */
public record TideModel(String series, double meanM, List<Wave> waves, double surgeSigmaM, double surgeDecayH)
        implements Serializable {
    public static final double DEFAULT_SURGE_DECAY_H = 24;

    /**
     * Separating K2 from S2 and P1 from K1 takes half a year of data, and the annual constituent takes a whole year.
     */
    private static final int MIN_FIT_DAYS = 350;

    /** The amplitude and phase of one constituent at this location. The phase is the Greenwich phase lag, in UTC. */
    public record Wave(TidalConstituent tidalConstituent, double amplitudeM, double phaseDeg) implements Serializable {}

    public TideModel {
        waves = List.copyOf(waves);
    }

    /** Fits the harmonic constants to a year of measured levels, by least squares. */
    public static TideModel fit(String series, Series levelsM) {
        long[] quarters = LongStream.range(levelsM.firstQuarter(), levelsM.endQuarter())
                .filter(levelsM::has)
                .toArray();
        if (quarters.length < MIN_FIT_DAYS * Quarters.PER_DAY) {
            throw new BadInputException("%s has %d days of levels, and a tide needs %d"
                    .formatted(series, quarters.length / Quarters.PER_DAY, MIN_FIT_DAYS));
        }
        List<TidalConstituent> all = List.of(TidalConstituent.values());
        double[][] rows = Arrays.stream(quarters)
                .mapToObj(Quarters::start)
                .map(time -> DoubleStream.concat(
                                DoubleStream.of(1),
                                all.stream()
                                        .flatMapToDouble(each ->
                                                DoubleStream.of(each.heightAt(time, 0), each.heightAt(time, 90))))
                        .toArray())
                .toArray(double[][]::new);
        double[] terms = RidgeRegression.fit(
                rows, Arrays.stream(quarters).mapToDouble(levelsM::at).toArray(), row -> 1, 1e-6);
        List<Wave> waves = IntStream.range(0, all.size())
                .mapToObj(i -> new Wave(
                        all.get(i),
                        Math.hypot(terms[2 * i + 1], terms[2 * i + 2]),
                        (Math.toDegrees(Math.atan2(terms[2 * i + 2], terms[2 * i + 1])) + 360) % 360))
                .toList();
        double variance = IntStream.range(0, rows.length)
                .mapToDouble(row -> Math.pow(RidgeRegression.dot(terms, rows[row]) - levelsM.at(quarters[row]), 2))
                .average()
                .orElseThrow();
        return new TideModel(series, terms[0], waves, Math.sqrt(variance), DEFAULT_SURGE_DECAY_H);
    }

    public ForecastValues forecast(Series measuredM, long first, int quarters) {
        var surge = BiasCorrection.of(measuredM, this::astronomicalM, first, surgeDecayH);
        return new ForecastValues(
                LongStream.range(first, first + quarters)
                        .mapToDouble(quarter -> astronomicalM(quarter) + surge.at(quarter))
                        .toArray(),
                LongStream.range(first, first + quarters)
                        .mapToDouble(quarter -> surgeSigmaM * surge.remainingSigmaShare(quarter))
                        .toArray());
    }

    private double astronomicalM(long quarter) {
        Instant time = Quarters.start(quarter);
        return meanM
                + waves.stream()
                        .mapToDouble(wave -> wave.amplitudeM * wave.tidalConstituent.heightAt(time, wave.phaseDeg))
                        .sum();
    }
}
