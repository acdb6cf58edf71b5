package io.headroom.domain.internal.basin;

import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.plant.SeriesValues;
import java.io.Serializable;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How far the wind piles water up against a structure.
 *
 * @param byDirection the set-up by wind direction in whole tens of degrees; a direction without effect is left out
 */
public record WindSetUp(Map<Integer, Term> byDirection) implements Serializable {
    /** A set-up of {@code factor × speed^exponent} metres. It is negative where the wind blows water away. */
    public record Term(double factor, double exponent) implements Serializable {}

    public WindSetUp {
        byDirection = Map.copyOf(byDirection);
    }

    public static WindSetUp ofFetch(double coefficient, double depthM, Map<Integer, Double> fetchMByDirection) {
        return new WindSetUp(fetchMByDirection.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey,
                        fetch -> new Term(0.5 * coefficient * fetch.getValue() / (Gate.GRAVITY_M_S2 * depthM), 2))));
    }

    /** The set-up in a quarter-hour; zero if {@code wind} is null. */
    public static double heightM(@Nullable WindSetUp wind, SeriesValues data, long quarter) {
        return wind == null
                ? 0
                : wind.heightM(data.at(SeriesNames.WIND_SPEED, quarter), data.at(SeriesNames.WIND_DIRECTION, quarter));
    }

    public double heightM(double speedMs, double directionDeg) {
        Term term = byDirection.get(Math.floorMod(Math.round(directionDeg / 10) * 10, 360));
        return term == null ? 0 * speedMs : term.factor * Math.pow(Math.abs(speedMs), term.exponent);
    }
}
