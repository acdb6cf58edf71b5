package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.Interpolation;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.PlanLimit;
import io.headroom.plant.StepTariff;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;

/** Rolls a plan forward on the exact physics. Each step takes the choice that is cheapest by the water value. */
public final class ForwardPass {
    /** When a plan starts part-way through a step, this many of the best choices are followed one step further. */
    private static final int LOOK_AHEAD_CHOICES = 6;

    private static final double MIN_SHIFT_KW = 0.05;

    /** A ladder switches only pumps, so an alternative whose gate flow differs by this much is left out. */
    private static final double GATE_TOLERANCE_M3S = 0.02;

    /**
     * The time and state from which a plan begins.
     *
     * @param conditions the boundary conditions by step, in which measurements and the plans of linked basins replace the
     *     forecast
     */
    public record Start(Instant time, BasinState state, IntFunction<BoundaryConditions> conditions) {}

    private final WaterValue waterValue;
    private final BasinProblem basinProblem;
    private final StepEvaluator evaluator;
    private final IntFunction<StepTariff> tariffs;

    private ForwardPass(WaterValue waterValue, IntFunction<StepTariff> tariffs) {
        this.waterValue = waterValue;
        this.tariffs = tariffs;
        basinProblem = waterValue.basinProblem;
        evaluator = new StepEvaluator(waterValue);
    }

    /** Plans the whole horizon from its start. */
    public static List<PlannedStep> plan(WaterValue value, BasinState start) {
        BasinProblem basinProblem = value.basinProblem;
        return plan(
                value,
                new Start(basinProblem.start(), start, basinProblem.conditions()::get),
                basinProblem.tariffs()::get,
                basinProblem.steps(),
                0);
    }

    /**
     * Plans from any instant in the horizon.
     *
     * @param tariffs the tariff of each step; the first few may be newer than the problem's own
     * @param ladderSteps how many of the first steps come with their alternatives
     */
    public static List<PlannedStep> plan(
            WaterValue value, Start start, IntFunction<StepTariff> tariffs, int steps, int ladderSteps) {
        return new ForwardPass(value, tariffs).rollForward(start, steps, ladderSteps);
    }

    private List<PlannedStep> rollForward(Start start, int steps, int ladderSteps) {
        List<PlannedStep> plan = new ArrayList<>();
        BasinState state = start.state();
        for (int index = basinProblem.stepOf(start.time());
                index < basinProblem.steps() && plan.size() < steps;
                index++) {
            Instant from = plan.isEmpty() ? start.time() : basinProblem.timeOf(index);
            BoundaryConditions boundary = start.conditions().apply(index);
            double seconds = Quarters.secondsBetween(from, basinProblem.timeOf(index + 1));
            evaluator.moveTo(index, seconds, state, boundary, tariffs.apply(index));
            StepChoice stepChoice = seconds < basinProblem.stepS() && index + 1 < basinProblem.steps()
                    ? bestOverTwoSteps(index)
                    : evaluator.bestChoice();
            int[] modes = evaluator.modes(stepChoice);
            BasinState next = evaluator.stateAfter(stepChoice, modes);
            var basinStep = new BasinStep(
                    from, seconds, boundary, modes, stepChoice.gateM3s(), stepChoice.meanKw(), next.levelM());
            double waterEurM3 = waterValue.priceEurM3(index, stepChoice.nextRunState(), stepChoice.position());
            PlanLimit limit = BindingLimits.of(waterValue, index, state, basinStep, tariffs.apply(index), waterEurM3);
            plan.add(new PlannedStep(
                    state,
                    basinStep,
                    stepChoice.steadyKw(),
                    waterEurM3,
                    limit,
                    plan.size() < ladderSteps ? alternativesTo(stepChoice, seconds) : List.of()));
            state = next;
        }
        return plan;
    }

    /**
     * Chooses for a partial step by looking one step ahead. A pump that starts part-way through a step is still in its
     * minimum run in the next step, which the water value does not model.
     */
    private StepChoice bestOverTwoSteps(int index) {
        var ahead = new StepEvaluator(waterValue);
        double[] penaltyEur = new double[waterValue.grids[index].size];
        waterValue.bandPenalties.fillPenaltiesAfter(index, waterValue.grids[index], penaltyEur);
        List<StepChoice> choices = evaluator.allChoices();
        choices.sort(Comparator.comparingDouble(StepChoice::totalEur));
        StepChoice best = choices.get(0);
        double leastEur = Double.POSITIVE_INFINITY;
        for (StepChoice stepChoice : choices.subList(0, Math.min(LOOK_AHEAD_CHOICES, choices.size()))) {
            ahead.moveTo(
                    index + 1,
                    basinProblem.stepS(),
                    evaluator.stateAfter(stepChoice, evaluator.modes(stepChoice)),
                    basinProblem.conditions().get(index + 1),
                    tariffs.apply(index + 1));
            double startEur = stepChoice.laterEur()
                    - waterValue.costToGoEur(index, stepChoice.nextRunState(), stepChoice.position());
            double eur = stepChoice.stepEur()
                    + startEur
                    + Interpolation.valueAt(penaltyEur, stepChoice.position())
                    + ahead.bestChoice().totalEur();
            if (eur < leastEur) {
                leastEur = eur;
                best = stepChoice;
            }
        }
        return best;
    }

    private List<PlannedStep.Alternative> alternativesTo(StepChoice planned, double seconds) {
        List<PlannedStep.Alternative> alternatives = new ArrayList<>();
        for (StepChoice other : evaluator.allChoices()) {
            double extraKw = other.steadyKw() - planned.steadyKw();
            double extraMeanKw = other.meanKw() - planned.meanKw();
            double extraEur = other.laterEur() - planned.laterEur();
            if (Math.abs(extraKw) > MIN_SHIFT_KW
                    && extraKw * extraMeanKw > 0
                    && Math.abs(other.gateM3s() - planned.gateM3s()) < GATE_TOLERANCE_M3S) {
                double breakEvenEurMwh = -extraEur / (extraMeanKw * seconds / 3.6e6);
                alternatives.add(new PlannedStep.Alternative(
                        evaluator.modes(other), extraKw, other.pumpedM3s() - planned.pumpedM3s(), breakEvenEurMwh));
            }
        }
        return alternatives;
    }
}
