package io.headroom.cli.internal.bench.basin;

import io.headroom.cli.internal.bench.Timing;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinScheduleCheck;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.domain.internal.basin.dp.BasinPlans;
import io.headroom.domain.internal.basin.dp.BasinProblem;
import io.headroom.domain.internal.basin.dp.PlannedStep;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.worker.internal.planning.KnownHorizon;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Solves the reference windows with the basin planner and with the MILP, on one thread of a warmed-up JVM. */
public final class PlanBench {
    public static final int STEPS = 48 * Quarters.PER_HOUR;

    /** The days of 2024 on which the reference windows begin, at midnight UTC. */
    public static final List<Instant> REFERENCE_WINDOWS = Stream.of(
                    "01-15", "02-19", "04-06", "05-25", "07-09", "10-10", "11-19")
            .map(day -> Instant.parse("2024-" + day + "T00:00:00Z"))
            .toList();

    private static final double LEVEL_M = -0.4;
    private static final int PLANNER_RUNS = 31;
    private static final int MILP_RUNS = 3;
    private static final Duration MILP_DEADLINE = Duration.ofSeconds(20);

    /**
     * One window's times and costs.
     *
     * @param withRunTimesMs the planner's time for the station that has minimum run and rest times
     * @param milpMs the time to build and solve the MILP, on the back end that was fastest for this window
     * @param milpOwnEur the cost of the MILP's plan according to the MILP's own linear model
     * @param milpRepairedEur the cost of the MILP's plan after it has been repaired to hold on the real physics
     */
    public record Window(
            String start,
            double plannerMs,
            double withRunTimesMs,
            double milpMs,
            String backEnd,
            double plannerEur,
            double milpOwnEur,
            double milpRepairedEur) {}

    /** The result over all windows. The times, and the ratio of MILP time to planner time, are geometric means. */
    public record Result(double ratio, double plannerMs, double withRunTimesMs, double milpMs, List<Window> windows) {}

    private PlanBench() {}

    public static Result run(
            FleetIndex reference,
            FleetIndex withRunTimes,
            SeriesSet data,
            List<Instant> starts,
            Consumer<Window> progress) {
        List<KnownHorizon> plain = starts.stream()
                .map(start -> new KnownHorizon(
                        reference, reference.definition().assets().get(0), data, Quarters.of(start), STEPS))
                .toList();
        List<BasinProblem> full = starts.stream()
                .map(start -> problem(new KnownHorizon(
                        withRunTimes, withRunTimes.definition().assets().get(0), data, Quarters.of(start), STEPS)))
                .toList();
        List<BasinProblem> problems = plain.stream().map(PlanBench::problem).toList();
        Timing.warmUp(
                Duration.ofSeconds(5),
                () -> Stream.concat(problems.stream(), full.stream()).forEach(PlanBench::plan));
        List<Window> windows = new ArrayList<>();
        for (int i = 0; i < starts.size(); i++) {
            windows.add(measure(plain.get(i), problems.get(i), full.get(i)));
            progress.accept(windows.get(i));
        }
        Function<ToDoubleFunction<Window>, Double> mean =
                time -> Timing.geometricMean(windows.stream().mapToDouble(time));
        return new Result(
                mean.apply(window -> window.milpMs / window.plannerMs),
                mean.apply(Window::plannerMs),
                mean.apply(Window::withRunTimesMs),
                mean.apply(Window::milpMs),
                windows);
    }

    private static Window measure(KnownHorizon known, BasinProblem problem, BasinProblem withRunTimes) {
        FrozenHeadMilp.BackEnd fastest = FrozenHeadMilp.BackEnd.HIGHS;
        double milpMs = Double.POSITIVE_INFINITY;
        FrozenHeadMilp.Solution solution = null;
        for (FrozenHeadMilp.BackEnd backEnd : FrozenHeadMilp.BackEnd.values()) {
            // A back end gets at most about twice the best time so far, since a slower one cannot win.
            Duration deadline = Duration.ofMillis((long) Math.min((double) MILP_DEADLINE.toMillis(), 2 * milpMs + 100));
            List<Optional<FrozenHeadMilp.Solution>> answers = new ArrayList<>();
            double ms = Timing.sortedMs(
                    MILP_RUNS, () -> answers.add(FrozenHeadMilp.solve(problem, LEVEL_M, backEnd, deadline)))[0];
            if (ms < milpMs && answers.get(0).isPresent()) {
                milpMs = ms;
                fastest = backEnd;
                solution = answers.get(0).get();
            }
        }
        if (solution == null) {
            throw new IllegalStateException(
                    "no back end solved the window of " + problem.start() + " in " + MILP_DEADLINE.toSeconds() + " s");
        }
        List<BasinStep> repaired = MilpRepair.repair(problem, LEVEL_M, solution);
        BasinScheduleCheck.firstFault(
                        problem.basin(), problem.limitKw(), BasinState.atRest(problem.basin(), LEVEL_M), repaired)
                .ifPresent(fault -> {
                    throw new IllegalStateException("the repaired plan failed its check: " + fault);
                });
        return new Window(
                problem.start().toString(),
                Timing.medianMs(PLANNER_RUNS, () -> plan(problem)),
                Timing.medianMs(PLANNER_RUNS, () -> plan(withRunTimes)),
                milpMs,
                fastest.name(),
                costEur(known, plan(problem)),
                solution.costEur(),
                costEur(known, repaired));
    }

    private static BasinProblem problem(KnownHorizon window) {
        return BasinProblem.of(window.asset().modelAs(Basin.class), window.horizon(OptionalDouble.of(LEVEL_M)));
    }

    static double costEur(KnownHorizon window, List<BasinStep> plan) {
        return window.costEur(plan.stream().mapToDouble(BasinStep::powerKw).toArray());
    }

    /** The work that is timed for the planner: the backward pass, the forward pass and the independent check. */
    private static List<BasinStep> plan(BasinProblem problem) {
        return BasinPlans.solveAndCheck(problem, BasinState.atRest(problem.basin(), LEVEL_M)).stream()
                .map(PlannedStep::step)
                .toList();
    }
}
