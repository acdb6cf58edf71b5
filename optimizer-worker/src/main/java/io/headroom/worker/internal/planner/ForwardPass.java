package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.Step;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.kind.Nodes;
import io.headroom.domain.internal.market.Tariff;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.BindingLimit;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;

/** Rolls a plan forward on the exact physics. Each step takes the choice that is cheapest by the water value. */
public final class ForwardPass {
    /** When a plan starts part-way through a step, this many of the best choices are followed one step further. */
    private static final int LOOKED_AHEAD = 6;

    private static final double LEAST_SHIFT_KW = 0.05;

    /** A ladder switches only pumps, so an alternative whose gate flow differs by this much is left out. */
    private static final double SAME_GATE_M3S = 0.02;

    /**
     * The time and state from which a plan begins.
     *
     * @param weather the boundary conditions by step, in which measurements and the plans of linked basins replace the
     *     forecast
     */
    public record Start(Instant time, BasinState state, IntFunction<Weather> weather) {}

    private final WaterValue value;
    private final Problem problem;
    private final Crossroads here;
    private final IntFunction<Tariff> tariffs;

    private ForwardPass(WaterValue value, IntFunction<Tariff> tariffs) {
        this.value = value;
        this.tariffs = tariffs;
        problem = value.problem;
        here = new Crossroads(value);
    }

    /** Plans the whole horizon from its start. */
    public static List<PlannedStep> plan(WaterValue value, BasinState start) {
        Problem problem = value.problem;
        return plan(
                value,
                new Start(problem.start(), start, problem.weather()::get),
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
            WaterValue value, Start start, IntFunction<Tariff> tariffs, int steps, int ladderSteps) {
        return new ForwardPass(value, tariffs).roll(start, steps, ladderSteps);
    }

    private List<PlannedStep> roll(Start start, int steps, int ladderSteps) {
        List<PlannedStep> plan = new ArrayList<>();
        BasinState state = start.state();
        for (int index = problem.stepOf(start.time()); index < problem.steps() && plan.size() < steps; index++) {
            Instant from = plan.isEmpty() ? start.time() : problem.timeOf(index);
            Weather weather = start.weather().apply(index);
            double seconds = Quarters.secondsBetween(from, problem.timeOf(index + 1));
            here.set(index, seconds, state, weather, tariffs.apply(index));
            Choice choice =
                    seconds < problem.stepS() && index + 1 < problem.steps() ? bestOverTwoSteps(index) : here.best();
            int[] modes = here.modes(choice);
            BasinState next = here.stateAfter(choice, modes);
            var step = new Step(from, seconds, weather, modes, choice.gateM3s(), choice.meanKw(), next.levelM());
            double waterEurM3 = value.priceEurM3(index, choice.state(), choice.position());
            BindingLimit limit = BindingLimits.of(value, index, state, step, tariffs.apply(index), waterEurM3);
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
    private Choice bestOverTwoSteps(int index) {
        var ahead = new Crossroads(value);
        double[] penaltyEur = new double[value.grids[index].size];
        value.penalties.after(index, value.grids[index], penaltyEur);
        List<Choice> choices = here.all();
        choices.sort(Comparator.comparingDouble(Choice::totalEur));
        Choice best = choices.get(0);
        double leastEur = Double.POSITIVE_INFINITY;
        for (Choice choice : choices.subList(0, Math.min(LOOKED_AHEAD, choices.size()))) {
            ahead.set(
                    index + 1,
                    problem.stepS(),
                    here.stateAfter(choice, here.modes(choice)),
                    problem.weather().get(index + 1),
                    tariffs.apply(index + 1));
            double startEur = choice.laterEur() - value.after(index, choice.state(), choice.position());
            double eur = choice.stepEur()
                    + startEur
                    + Nodes.valueAt(penaltyEur, choice.position())
                    + ahead.best().totalEur();
            if (eur < leastEur) {
                leastEur = eur;
                best = choice;
            }
        }
        return best;
    }

    private List<PlannedStep.Alternative> alternativesTo(Choice planned, double seconds) {
        List<PlannedStep.Alternative> alternatives = new ArrayList<>();
        for (Choice other : here.all()) {
            double extraKw = other.steadyKw() - planned.steadyKw();
            double extraMeanKw = other.meanKw() - planned.meanKw();
            double extraEur = other.laterEur() - planned.laterEur();
            if (Math.abs(extraKw) > LEAST_SHIFT_KW
                    && extraKw * extraMeanKw > 0
                    && Math.abs(other.gateM3s() - planned.gateM3s()) < SAME_GATE_M3S) {
                double breakEvenEurMwh = -extraEur / (extraMeanKw * seconds / 3.6e6);
                alternatives.add(new PlannedStep.Alternative(
                        here.modes(other), extraKw, other.pumpedM3s() - planned.pumpedM3s(), breakEvenEurMwh));
            }
        }
        return alternatives;
    }
}
