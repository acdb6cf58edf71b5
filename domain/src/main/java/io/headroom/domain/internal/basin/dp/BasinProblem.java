package io.headroom.domain.internal.basin.dp;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.Gate;
import io.headroom.plant.Actuator;
import io.headroom.plant.Band;
import io.headroom.plant.Horizon;
import io.headroom.plant.StepTariff;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a basin's backward pass depends on. It holds for any starting state, until a forecast changes.
 *
 * @param forecastMarginM for each step, the height of a zone under the top of the band that plans enter only for a good
 *     price. The bottom has no such zone, because stopping the pumps cures a level that falls too fast
 * @param forecastMarginEurMwh what a step at the top of that zone costs, as a price on the energy to lift the zone's
 *     volume
 * @param limitKw the grid connection's rating
 * @param gridM the spacing of the volume grid, as a difference in level
 * @param maxEndLevelM the highest level at which a plan may end; if empty, the leftover water is valued instead
 * @param coupling what the basin's level costs other basins; null if it affects none
 */
public record BasinProblem(
        Basin basin,
        Instant start,
        int stepS,
        List<BoundaryConditions> conditions,
        List<StepTariff> tariffs,
        double[] forecastMarginM,
        double forecastMarginEurMwh,
        double limitKw,
        double gridM,
        OptionalDouble maxEndLevelM,
        @Nullable CouplingCosts coupling) {
    public BasinProblem {
        if (conditions.isEmpty() || conditions.size() > InputLimits.STEPS_PER_HORIZON) {
            throw new BadInputException(
                    "a horizon has 1 to %d steps, not %d".formatted(InputLimits.STEPS_PER_HORIZON, conditions.size()));
        }
        for (int step = 0; step < conditions.size(); step++) {
            BoundaryConditions at = conditions.get(step);
            if (!Double.isFinite(at.inflowM3s()
                    + at.outerLevelM()
                    + at.windSetUpM()
                    + tariffs.get(step).costEur(0, 1))) {
                throw new BadInputException(
                        "no inflow, outer level, wind or price at " + start.plusSeconds((long) step * stepS));
            }
        }
    }

    /**
     * Creates the problem of a horizon, with the estimator's factors and the unavailable pumps built into the basin.
     */
    public static BasinProblem of(Basin basin, Horizon horizon) {
        return new BasinProblem(
                basin.withFactors(horizon.factors()).withPumpsOut(horizon.unavailable()),
                horizon.start(),
                Horizon.STEP_S,
                horizon.conditions().stream().map(BoundaryConditions::of).toList(),
                horizon.tariffs(),
                horizon.forecastMargins(),
                horizon.forecastMarginEurMwh(),
                horizon.limitKw(),
                horizon.gridSpacing(),
                horizon.endValue(),
                null);
    }

    /** Creates a problem with no forecast margin, no limit on the grid connection and no linked basins. */
    public static BasinProblem standalone(
            Basin basin,
            Instant start,
            int stepS,
            List<BoundaryConditions> conditions,
            List<StepTariff> tariffs,
            double gridM,
            OptionalDouble endAtMostM) {
        return new BasinProblem(
                basin,
                start,
                stepS,
                conditions,
                tariffs,
                new double[conditions.size()],
                0,
                Double.POSITIVE_INFINITY,
                gridM,
                endAtMostM,
                null);
    }

    /** Returns this problem with the boundary conditions and coupling costs that its network gives it. */
    public BasinProblem inNetwork(List<BoundaryConditions> acting, @Nullable CouplingCosts towards) {
        return new BasinProblem(
                basin,
                start,
                stepS,
                acting,
                tariffs,
                forecastMarginM,
                forecastMarginEurMwh,
                limitKw,
                gridM,
                maxEndLevelM,
                towards);
    }

    public int steps() {
        return conditions.size();
    }

    public Instant timeOf(int step) {
        return start.plusSeconds((long) step * stepS);
    }

    /** Returns the step that contains the instant. */
    public int stepOf(Instant time) {
        return (int) Math.floorDiv(time.getEpochSecond() - start.getEpochSecond(), stepS);
    }

    /** Returns the band that applies at the end of a step, narrowed by the safety margin. */
    public Band bandAfter(int step) {
        return basin.bands().at(timeOf(step + 1)).narrowedBy(basin.safetyMarginM());
    }

    /**
     * Returns the lowest level at which a step may count on the gate: either the gate opens at that level, or it could
     * open one step earlier and stays open. The step must not be the first.
     */
    double gateUsableFromM(int step) {
        Gate gate = requireNonNull(basin.gate());
        BoundaryConditions before = conditions.get(step - 1);
        double openedAtM = gate.opensAtFallM() - basin.fallM(0, before);
        double levelAtNoFallM = -basin.fallM(0, conditions.get(step));
        double staysOpenM = Math.max(
                levelAtNoFallM + gate.closesAtFallM(), basin.levelAfterM(openedAtM, before.inflowM3s(), stepS) + gridM);
        return Math.min(levelAtNoFallM + gate.opensAtFallM(), staysOpenM);
    }

    boolean hasSameLimits(int step, int other) {
        return coupling == null
                && forecastMarginM[step] == forecastMarginM[other]
                && bandAfter(step).equals(bandAfter(other));
    }

    public boolean isOutOfService(Actuator pump, int step) {
        return !pump.outages().isEmpty() && pump.isOutDuring(timeOf(step), timeOf(step + 1));
    }
}
