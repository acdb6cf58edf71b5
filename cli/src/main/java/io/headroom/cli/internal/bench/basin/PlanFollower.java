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
    public static List<BasinStep> follow(WaterValue feasibility, BasinState start, IntFunction<TargetStep> targets) {
        BasinProblem problem = feasibility.problem();
        var evaluator = new StepEvaluator(feasibility);
        List<BasinStep> steps = new ArrayList<>();
        BasinState state = start;
        for (int index = 0; index < problem.steps(); index++) {
            BoundaryConditions boundary = problem.conditions().get(index);
            TargetStep targetStep = targets.apply(index);
            evaluator.moveTo(index, problem.stepS(), state, boundary, StepTariff.flat(0));
            double headM = problem.basin().headM(state.levelM(), boundary);
            double targetM3s = targetStep.counts.entrySet().stream()
                    .mapToDouble(count -> count.getValue() * count.getKey().flowM3s(headM))
                    .sum();
            double targetKw = targetStep.counts.entrySet().stream()
                    .mapToDouble(count -> count.getValue() * count.getKey().powerKw(headM))
                    .sum();
            double leastEur = evaluator.bestChoice().laterEur();
            StepChoice nearest = evaluator.allChoices().stream()
                    .filter(choice -> choice.laterEur() <= leastEur + FEASIBLE_EUR)
                    .min(Comparator.comparingDouble(
                            choice -> Math.abs(choice.pumpedM3s() - targetM3s) / Math.max(1, targetM3s)
                                    + Math.abs(choice.meanKw() - targetKw) / Math.max(1, targetKw)))
                    .orElseThrow();
            StepChoice choice =
                    withGateTowards(feasibility, index, state, nearest, targetStep.endLevelM, leastEur + FEASIBLE_EUR);
            int[] modes = evaluator.modes(choice);
            state = evaluator.stateAfter(choice, modes);
            steps.add(new BasinStep(
                    problem.timeOf(index),
                    problem.stepS(),
                    boundary,
                    modes,
                    choice.gateM3s(),
                    choice.meanKw(),
                    state.levelM()));
        }
        return steps;
    }

    /**
     * Sets the gate, which costs nothing to use, to approach the target level, unless that makes the plan infeasible.
     */
    private static StepChoice withGateTowards(
            WaterValue value, int index, BasinState from, StepChoice choice, double levelM, double maxLaterEur) {
        BasinProblem problem = value.problem();
        double cellsPerM3s = problem.stepS() / value.gridAfter(index).cellM3;
        double closed = choice.position() + choice.gateM3s() * cellsPerM3s;
        double capacityM3s = problem.basin()
                .gateCapacityM3s(from.levelM(), problem.conditions().get(index), from.gateOpen());
        double gateM3s = Math.max(
                0,
                Math.min(
                        capacityM3s,
                        (closed
                                        - value.gridAfter(index)
                                                .position(problem.basin()
                                                        .storage()
                                                        .volumeM3(levelM)))
                                / cellsPerM3s));
        double position = closed - gateM3s * cellsPerM3s;
        double laterEur = value.costToGoEur(index, choice.nextRunState(), position);
        return laterEur > maxLaterEur
                ? choice
                : new StepChoice(
                        choice.combination(),
                        choice.pumpedM3s(),
                        gateM3s,
                        choice.meanKw(),
                        choice.steadyKw(),
                        choice.nextRunState(),
                        position,
                        0,
                        laterEur);
    }
}
