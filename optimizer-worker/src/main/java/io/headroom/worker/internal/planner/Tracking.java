package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.Step;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.market.Tariff;
import io.headroom.domain.internal.plant.PumpMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Follows another solver's plan on the exact physics, and departs from it only where a rating or the band requires. */
public final class Tracking {
    /** A penalty below this comes from interpolation on the grid, and does not count as a breach. */
    private static final double FEASIBLE_EUR = 1;

    /**
     * What the plan that is followed does in one step.
     *
     * @param counts how many pumps run in each mode
     */
    public record Wish(Map<PumpMode, Integer> counts, double endLevelM) {}

    private Tracking() {}

    /**
     * Returns the feasible steps that are nearest to the targets. The water value must come from a problem without
     * prices, so that it holds only penalties.
     */
    public static List<Step> follow(WaterValue feasibility, BasinState start, IntFunction<Wish> wishes) {
        Problem problem = feasibility.problem;
        var here = new Crossroads(feasibility);
        List<Step> steps = new ArrayList<>();
        BasinState state = start;
        for (int index = 0; index < problem.steps(); index++) {
            Weather weather = problem.weather().get(index);
            Wish wish = wishes.apply(index);
            here.set(index, problem.stepS(), state, weather, Tariff.flat(0));
            double headM = problem.basin().headM(state.levelM(), weather);
            double wishedM3s = wish.counts.entrySet().stream()
                    .mapToDouble(count -> count.getValue() * count.getKey().flowM3s(headM))
                    .sum();
            double wishedKw = wish.counts.entrySet().stream()
                    .mapToDouble(count -> count.getValue() * count.getKey().powerKw(headM))
                    .sum();
            double leastEur = here.best().laterEur();
            Choice nearest = here.all().stream()
                    .filter(choice -> choice.laterEur() <= leastEur + FEASIBLE_EUR)
                    .min(Comparator.comparingDouble(
                            choice -> Math.abs(choice.pumpedM3s() - wishedM3s) / Math.max(1, wishedM3s)
                                    + Math.abs(choice.meanKw() - wishedKw) / Math.max(1, wishedKw)))
                    .orElseThrow();
            Choice choice =
                    withGateTowards(feasibility, index, state, nearest, wish.endLevelM, leastEur + FEASIBLE_EUR);
            int[] modes = here.modes(choice);
            state = here.stateAfter(choice, modes);
            steps.add(new Step(
                    problem.timeOf(index),
                    problem.stepS(),
                    weather,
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
    private static Choice withGateTowards(
            WaterValue value, int index, BasinState from, Choice choice, double levelM, double mostEur) {
        Problem problem = value.problem;
        double cellsPerM3s = problem.stepS() / value.grids[index].cellM3;
        double closed = choice.position() + choice.gateM3s() * cellsPerM3s;
        double capacityM3s =
                problem.basin().gateCapacityM3s(from.levelM(), problem.weather().get(index), from.gateOpen());
        double gateM3s = Math.max(
                0,
                Math.min(
                        capacityM3s,
                        (closed
                                        - value.grids[index].position(
                                                problem.basin().storage().volumeM3(levelM)))
                                / cellsPerM3s));
        double position = closed - gateM3s * cellsPerM3s;
        double laterEur = value.after(index, choice.state(), position);
        return laterEur > mostEur
                ? choice
                : new Choice(
                        choice.combination(),
                        choice.pumpedM3s(),
                        gateM3s,
                        choice.meanKw(),
                        choice.steadyKw(),
                        choice.state(),
                        position,
                        0,
                        laterEur);
    }
}
