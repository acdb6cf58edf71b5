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
     * @param conditions the boundary conditions by step, in which measurements and the plans of linked basins replace
     *     the forecast
     */
    public record Start(Instant time, BasinState state, IntFunction<BoundaryConditions> conditions) {}

    private final WaterValue waterValue;
    private final BasinProblem problem;
    private final StepEvaluator evaluator;
    private final IntFunction<StepTariff> tariffs;

    private ForwardPass(WaterValue waterValue, IntFunction<StepTariff> tariffs) {
        this.waterValue = waterValue;
        this.tariffs = tariffs;
        problem = waterValue.problem;
        evaluator = new StepEvaluator(waterValue);
    }

    /** Plans the whole horizon from its start. */
    public static List<PlannedStep> plan(WaterValue value, BasinState start) {
        BasinProblem problem = value.problem;
        return plan(
                value,
                new Start(problem.start(), start, problem.conditions()::get),
                problem.tariffs()::get,
                problem.steps(),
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
        for (int index = problem.stepOf(start.time()); index < problem.steps() && plan.size() < steps; index++) {
            Instant from = plan.isEmpty() ? start.time() : problem.timeOf(index);
            BoundaryConditions boundary = start.conditions().apply(index);
            double seconds = Quarters.secondsBetween(from, problem.timeOf(index + 1));
            evaluator.moveTo(index, seconds, state, boundary, tariffs.apply(index));
            StepChoice choice = seconds < problem.stepS() && index + 1 < problem.steps()
                    ? bestOverTwoSteps(index)
                    : evaluator.bestChoice();
            int[] modes = evaluator.modes(choice);
            BasinState next = evaluator.stateAfter(choice, modes);
            var step = new BasinStep(from, seconds, boundary, modes, choice.gateM3s(), choice.meanKw(), next.levelM());
            double waterEurM3 = waterValue.priceEurM3(index, choice.nextRunState(), choice.position());
            PlanLimit limit = BindingLimits.of(waterValue, index, state, step, tariffs.apply(index), waterEurM3);
            plan.add(new PlannedStep(
                    state,
                    step,
                    choice.steadyKw(),
                    waterEurM3,
                    limit,
                    plan.size() < ladderSteps ? alternativesTo(choice, seconds) : List.of()));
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
        waterValue.penalties.fillPenaltiesAfter(index, waterValue.grids[index], penaltyEur);
        List<StepChoice> choices = evaluator.allChoices();
        choices.sort(Comparator.comparingDouble(StepChoice::totalEur));
        StepChoice best = choices.get(0);
        double minEur = Double.POSITIVE_INFINITY;
        for (StepChoice choice : choices.subList(0, Math.min(LOOK_AHEAD_CHOICES, choices.size()))) {
            ahead.moveTo(
                    index + 1,
                    problem.stepS(),
                    evaluator.stateAfter(choice, evaluator.modes(choice)),
                    problem.conditions().get(index + 1),
                    tariffs.apply(index + 1));
            double startEur =
                    choice.laterEur() - waterValue.costToGoEur(index, choice.nextRunState(), choice.position());
            double eur = choice.stepEur()
                    + startEur
                    + Interpolation.valueAt(penaltyEur, choice.position())
                    + ahead.bestChoice().totalEur();
            if (eur < minEur) {
                minEur = eur;
                best = choice;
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
