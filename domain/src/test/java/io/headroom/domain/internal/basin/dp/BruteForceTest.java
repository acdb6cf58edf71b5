package io.headroom.domain.internal.basin.dp;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.StorageCurve;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.Band;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.RunRules;
import io.headroom.plant.StepTariff;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Compares the planner, on tiny problems, with a search of every sequence of pump modes. */
class BruteForceTest {
    private static final double TOLERANCE_M = 0.0001;

    @Property(seed = "1", tries = 150)
    void twoUnlikePumpsWithStartCosts(@ForAll long seed) {
        var random = new Random(seed);
        var rules = new RunRules(0, 0, 0, random.nextBoolean() ? 0 : 0.3);
        assertMatchesBruteForce(
                random,
                List.of(BasinProblems.pump(random, "a", 2, rules), BasinProblems.pump(random, "b", 1, rules)),
                6);
    }

    @Property(seed = "2", tries = 150)
    void onePumpWithRunTimes(@ForAll long seed) {
        var random = new Random(seed);
        var rules = new RunRules(
                900 * random.nextInt(2), 900 * random.nextInt(4), 900 * random.nextInt(4), 0.3 * random.nextInt(2));
        assertMatchesBruteForce(random, List.of(BasinProblems.pump(random, "a", 2, rules)), 10);
    }

    private static void assertMatchesBruteForce(Random random, List<Actuator> pumps, int steps) {
        Basin basin = BasinProblems.basin(
                StorageCurve.ofArea(BasinProblems.AREA_M2),
                BandCalendar.allYear(new Band(-0.02, 0.02, 0)),
                pumps,
                Double.POSITIVE_INFINITY,
                null);
        List<BoundaryConditions> conditions = Stream.generate(() ->
                        new BoundaryConditions(0.6 * pumps.size() * random.nextDouble(), 0.5 + random.nextDouble(), 0))
                .limit(steps)
                .toList();
        List<StepTariff> tariffs = Stream.generate(() -> {
                    double eurMwh = 40 + 70 * random.nextGaussian();
                    return random.nextBoolean()
                            ? StepTariff.flat(eurMwh)
                            : StepTariff.withPosition(40 * random.nextDouble(), eurMwh + 20, eurMwh - 20);
                })
                .limit(steps)
                .toList();
        BasinProblem problem = BasinProblem.standalone(
                basin,
                BasinProblems.START,
                BasinProblems.STEP_S,
                conditions,
                tariffs,
                0.00001,
                OptionalDouble.of(0.005));
        ActuatorState[] rested = BasinState.atRest(basin, 0).pumps().toArray(ActuatorState[]::new);
        double tightEur = minCostEur(problem, 0, 0, rested, -TOLERANCE_M);
        net.jqwik.api.Assume.that(Double.isFinite(tightEur));

        List<PlannedStep> plan = BasinPlans.solveAndCheck(problem, BasinState.atRest(basin, 0));
        double eur = 0;
        for (int step = 0; step < steps; step++) {
            eur += tariffs.get(step).costEur(plan.get(step).step().powerKw(), BasinProblems.STEP_S);
            for (int i = 0; i < pumps.size(); i++) {
                eur += !plan.get(step).from().pumps().get(i).isRunning()
                                && plan.get(step).step().modes()[i] != Actuator.OFF
                        ? pumps.get(i).rules().startCostEur()
                        : 0;
            }
            assertThat(basin.bands()
                            .at(BasinProblems.START)
                            .breach(plan.get(step).step().endLevelM()))
                    .isLessThan(TOLERANCE_M);
        }
        assertThat(eur).isBetween(minCostEur(problem, 0, 0, rested, TOLERANCE_M) - 1e-9, tightEur + 0.002);
    }

    /** Returns the least cost from this step to the horizon, with every limit widened by {@code slackM}. */
    private static double minCostEur(
            BasinProblem problem, int step, double levelM, ActuatorState[] pumps, double slackM) {
        if (Math.abs(levelM) > 0.02 + slackM) {
            return Double.POSITIVE_INFINITY;
        }
        if (step == problem.steps()) {
            return levelM <= 0.005 + slackM ? 0 : Double.POSITIVE_INFINITY;
        }
        List<Actuator> kinds = problem.basin().pumps();
        double headM = problem.conditions().get(step).outerLevelM() - levelM;
        double minEur = Double.POSITIVE_INFINITY;
        for (int[] picks : PumpCombinations.cartesianProduct(
                kinds.stream().mapToInt(pump -> pump.modes().size() + 1).toArray())) {
            ActuatorState[] next = new ActuatorState[pumps.length];
            double netM3s = problem.conditions().get(step).inflowM3s();
            double kw = 0;
            double eur = 0;
            for (int i = 0; i < pumps.length; i++) {
                RunRules rules = kinds.get(i).rules();
                int mode = picks[i] - 1;
                boolean flips = pumps[i].isRunning() != (mode >= 0);
                eur += flips && pumps[i].isLocked(rules)
                        ? Double.POSITIVE_INFINITY
                        : flips && mode >= 0 ? rules.startCostEur() : 0;
                if (mode >= 0) {
                    double output = flips && rules.startS() > 0 ? 0.5 : 1;
                    netM3s -= output * kinds.get(i).modes().get(mode).flowM3s(headM);
                    kw += output * kinds.get(i).modes().get(mode).powerKw(headM);
                }
                next[i] = new ActuatorState(mode, (flips ? 0 : pumps[i].ageS()) + BasinProblems.STEP_S);
            }
            if (Double.isFinite(eur)) {
                minEur = Math.min(
                        minEur,
                        eur
                                + problem.tariffs().get(step).costEur(kw, BasinProblems.STEP_S)
                                + minCostEur(problem, step + 1, levelM + netM3s / 100, next, slackM));
            }
        }
        return minEur;
    }
}
