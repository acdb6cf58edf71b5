package io.headroom.cli.internal.bench.basin;

import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.dp.BasinProblem;
import io.headroom.domain.internal.basin.dp.StepChoice;
import io.headroom.domain.internal.basin.dp.StepEvaluator;
import io.headroom.domain.internal.basin.dp.WaterValue;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.StepTariff;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Follows another solver's plan on the exact physics, and departs from it only where a rating or the band requires. */
public final class PlanFollower {
    /** A penalty below this comes from interpolation on the grid, and does not count as a breach. */
    private static final double FEASIBLE_EUR = 1;

    /**
     * What the plan that is followed does in one step.
     *
     * @param counts how many pumps run in each mode
     */
    public record TargetStep(Map<ActuatorMode, Integer> counts, double endLevelM) {}

    private PlanFollower() {}

    /**
     * Returns the feasible steps that are nearest to the targets. The water value must come from a problem without
     * prices, so that it holds only penalties.
     */
    public static List<BasinStep> follow(WaterValue feasibility, BasinState start, IntFunction<TargetStep> wishes) {
        BasinProblem basinProblem = feasibility.problem();
        var here = new StepEvaluator(feasibility);
        List<BasinStep> steps = new ArrayList<>();
        BasinState state = start;
        for (int index = 0; index < basinProblem.steps(); index++) {
            BoundaryConditions boundary = basinProblem.conditions().get(index);
            TargetStep targetStep = wishes.apply(index);
            here.moveTo(index, basinProblem.stepS(), state, boundary, StepTariff.flat(0));
            double headM = basinProblem.basin().headM(state.levelM(), boundary);
            double wishedM3s = targetStep.counts.entrySet().stream()
                    .mapToDouble(count -> count.getValue() * count.getKey().flowM3s(headM))
                    .sum();
            double wishedKw = targetStep.counts.entrySet().stream()
                    .mapToDouble(count -> count.getValue() * count.getKey().powerKw(headM))
                    .sum();
            double leastEur = here.bestChoice().laterEur();
            StepChoice nearest = here.allChoices().stream()
                    .filter(stepChoice -> stepChoice.laterEur() <= leastEur + FEASIBLE_EUR)
                    .min(Comparator.comparingDouble(
                            stepChoice -> Math.abs(stepChoice.pumpedM3s() - wishedM3s) / Math.max(1, wishedM3s)
                                    + Math.abs(stepChoice.meanKw() - wishedKw) / Math.max(1, wishedKw)))
                    .orElseThrow();
            StepChoice stepChoice =
                    withGateTowards(feasibility, index, state, nearest, targetStep.endLevelM, leastEur + FEASIBLE_EUR);
            int[] modes = here.modes(stepChoice);
            state = here.stateAfter(stepChoice, modes);
            steps.add(new BasinStep(
                    basinProblem.timeOf(index),
                    basinProblem.stepS(),
                    boundary,
                    modes,
                    stepChoice.gateM3s(),
                    stepChoice.meanKw(),
                    state.levelM()));
        }
        return steps;
    }

    /**
     * Sets the gate, which costs nothing to use, to approach the target level, unless that makes the plan infeasible.
     */
    private static StepChoice withGateTowards(
            WaterValue value, int index, BasinState from, StepChoice stepChoice, double levelM, double mostEur) {
        BasinProblem basinProblem = value.problem();
        double cellsPerM3s = basinProblem.stepS() / value.gridAfter(index).cellM3;
        double closed = stepChoice.position() + stepChoice.gateM3s() * cellsPerM3s;
        double capacityM3s = basinProblem
                .basin()
                .gateCapacityM3s(from.levelM(), basinProblem.conditions().get(index), from.gateOpen());
        double gateM3s = Math.max(
                0,
                Math.min(
                        capacityM3s,
                        (closed
                                        - value.gridAfter(index)
                                                .position(basinProblem
                                                        .basin()
                                                        .storageCurve()
                                                        .volumeM3(levelM)))
                                / cellsPerM3s));
        double position = closed - gateM3s * cellsPerM3s;
        double laterEur = value.costToGoEur(index, stepChoice.nextRunState(), position);
        return laterEur > mostEur
                ? stepChoice
                : new StepChoice(
                        stepChoice.combination(),
                        stepChoice.pumpedM3s(),
                        gateM3s,
                        stepChoice.meanKw(),
                        stepChoice.steadyKw(),
                        stepChoice.nextRunState(),
                        position,
                        0,
                        laterEur);
    }
}
