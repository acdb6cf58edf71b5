package io.headroom.worker.internal.planner;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.Limits;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Gate;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.market.Tariff;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.plant.Pump;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the backward pass depends on. It holds for any starting state, until a forecast changes.
 *
 * @param cautionM for each step, a zone under the top of the band that plans enter only for a good price. The bottom has
 *     none: a level that falls too fast is cured by stopping the pumps
 * @param cautionEurMwh what a step at the far side of that zone costs, on the zone's volume
 * @param limitKw the grid connection's rating
 * @param endAtMostM the highest level to end at; empty to give the water that is left a value instead
 * @param guide null unless its level counts for other basins
 */
public record Problem(
        Basin basin,
        Instant start,
        int stepS,
        List<Weather> weather,
        List<Tariff> tariffs,
        double[] cautionM,
        double cautionEurMwh,
        double limitKw,
        double gridM,
        OptionalDouble endAtMostM,
        @Nullable Guide guide) {
    public Problem {
        if (weather.isEmpty() || weather.size() > Limits.STEPS_PER_HORIZON) {
            throw new BadInputException(
                    "a horizon has 1 to %d steps, not %d".formatted(Limits.STEPS_PER_HORIZON, weather.size()));
        }
        for (int step = 0; step < weather.size(); step++) {
            Weather at = weather.get(step);
            if (!Double.isFinite(at.inflowM3s()
                    + at.outerLevelM()
                    + at.windSetUpM()
                    + tariffs.get(step).costEur(0, 1))) {
                throw new BadInputException(
                        "no inflow, outer level, wind or price at " + start.plusSeconds((long) step * stepS));
            }
        }
    }

    /** With no caution and no grid limit. */
    public static Problem plain(
            Basin basin,
            Instant start,
            int stepS,
            List<Weather> weather,
            List<Tariff> tariffs,
            double gridM,
            OptionalDouble endAtMostM) {
        return new Problem(
                basin,
                start,
                stepS,
                weather,
                tariffs,
                new double[weather.size()],
                0,
                Double.POSITIVE_INFINITY,
                gridM,
                endAtMostM,
                null);
    }

    /** As part of a network. */
    public Problem linked(List<Weather> acting, @Nullable Guide towards) {
        return new Problem(
                basin, start, stepS, acting, tariffs, cautionM, cautionEurMwh, limitKw, gridM, endAtMostM, towards);
    }

    public int steps() {
        return weather.size();
    }

    public Instant timeOf(int step) {
        return start.plusSeconds((long) step * stepS);
    }

    /** The step that holds the instant. */
    public int stepOf(Instant time) {
        return (int) Math.floorDiv(time.getEpochSecond() - start.getEpochSecond(), stepS);
    }

    /** The band, less the safety margin, that holds at the end of a step. */
    public Band bandAfter(int step) {
        return basin.bands().at(timeOf(step + 1)).narrowedBy(basin.safetyMarginM());
    }

    /** The lowest level at which a step, not the first, may count on the gate: it opens there, or it could a step earlier and stays open. */
    double gateUsableFromM(int step) {
        Gate gate = requireNonNull(basin.gate());
        Weather before = weather.get(step - 1);
        double openedAtM = gate.opensAtFallM() - basin.fallM(0, before);
        double levelAtNoFallM = -basin.fallM(0, weather.get(step));
        double staysOpenM = Math.max(
                levelAtNoFallM + gate.closesAtFallM(), basin.levelAfterM(openedAtM, before.inflowM3s(), stepS) + gridM);
        return Math.min(levelAtNoFallM + gate.opensAtFallM(), staysOpenM);
    }

    boolean hasSameLimits(int step, int other) {
        return guide == null
                && cautionM[step] == cautionM[other]
                && bandAfter(step).equals(bandAfter(other));
    }

    public boolean isOut(Pump pump, int step) {
        return !pump.outages().isEmpty() && pump.isOutDuring(timeOf(step), timeOf(step + 1));
    }
}
