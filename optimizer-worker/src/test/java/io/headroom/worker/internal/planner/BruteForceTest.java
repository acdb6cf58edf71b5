package io.headroom.worker.internal.planner;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.Storage;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.market.Tariff;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.plant.BandCalendar;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpState;
import io.headroom.domain.internal.plant.RunRules;
import io.headroom.worker.internal.planning.Plans;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Compares the planner, on tiny problems, with a search of every sequence of pump modes. */
class BruteForceTest {
    private static final double BLUR_M = 0.0001;

    @Property(seed = "1", tries = 150)
    void twoUnlikePumpsWithStartCosts(@ForAll long seed) {
        var random = new Random(seed);
        var rules = new RunRules(0, 0, 0, random.nextBoolean() ? 0 : 0.3);
        matches(random, List.of(Problems.pump(random, "a", 2, rules), Problems.pump(random, "b", 1, rules)), 6);
    }

    @Property(seed = "2", tries = 150)
    void onePumpWithRunTimes(@ForAll long seed) {
        var random = new Random(seed);
        var rules = new RunRules(
                900 * random.nextInt(2), 900 * random.nextInt(4), 900 * random.nextInt(4), 0.3 * random.nextInt(2));
        matches(random, List.of(Problems.pump(random, "a", 2, rules)), 10);
    }

    private static void matches(Random random, List<Pump> pumps, int steps) {
        Basin basin = Problems.basin(
                Storage.ofArea(Problems.AREA_M2),
                BandCalendar.allYear(new Band(-0.02, 0.02, 0)),
                pumps,
                Double.POSITIVE_INFINITY,
                null);
        List<Weather> weather = Stream.generate(
                        () -> new Weather(0.6 * pumps.size() * random.nextDouble(), 0.5 + random.nextDouble(), 0))
                .limit(steps)
                .toList();
        List<Tariff> tariffs = Stream.generate(() -> {
                    double eurMwh = 40 + 70 * random.nextGaussian();
                    return random.nextBoolean()
                            ? Tariff.flat(eurMwh)
                            : Tariff.around(40 * random.nextDouble(), eurMwh + 20, eurMwh - 20);
                })
                .limit(steps)
                .toList();
        Problem problem = Problem.plain(
                basin, Problems.START, Problems.STEP_S, weather, tariffs, 0.00001, OptionalDouble.of(0.005));
        PumpState[] rested = BasinState.atRest(basin, 0).pumps().toArray(PumpState[]::new);
        double tightEur = least(problem, 0, 0, rested, -BLUR_M);
        net.jqwik.api.Assume.that(Double.isFinite(tightEur));

        List<PlannedStep> plan = Plans.checked(problem, BasinState.atRest(basin, 0));
        double eur = 0;
        for (int step = 0; step < steps; step++) {
            eur += tariffs.get(step).costEur(plan.get(step).step().powerKw(), Problems.STEP_S);
            for (int i = 0; i < pumps.size(); i++) {
                eur += !plan.get(step).from().pumps().get(i).isRunning()
                                && plan.get(step).step().modes()[i] != Pump.OFF
                        ? pumps.get(i).rules().startCostEur()
                        : 0;
            }
            assertThat(basin.bands()
                            .at(Problems.START)
                            .breachM(plan.get(step).step().endLevelM()))
                    .isLessThan(BLUR_M);
        }
        assertThat(eur).isBetween(least(problem, 0, 0, rested, BLUR_M) - 1e-9, tightEur + 0.002);
    }

    /** Returns the least cost from this step to the horizon, with every limit widened by {@code slackM}. */
    private static double least(Problem problem, int step, double levelM, PumpState[] pumps, double slackM) {
        if (Math.abs(levelM) > 0.02 + slackM) {
            return Double.POSITIVE_INFINITY;
        }
        if (step == problem.steps()) {
            return levelM <= 0.005 + slackM ? 0 : Double.POSITIVE_INFINITY;
        }
        List<Pump> kinds = problem.basin().pumps();
        double headM = problem.weather().get(step).outerLevelM() - levelM;
        double leastEur = Double.POSITIVE_INFINITY;
        for (int[] picks : Station.product(
                kinds.stream().mapToInt(pump -> pump.modes().size() + 1).toArray())) {
            PumpState[] next = new PumpState[pumps.length];
            double netM3s = problem.weather().get(step).inflowM3s();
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
                next[i] = new PumpState(mode, (flips ? 0 : pumps[i].ageS()) + Problems.STEP_S);
            }
            if (Double.isFinite(eur)) {
                leastEur = Math.min(
                        leastEur,
                        eur
                                + problem.tariffs().get(step).costEur(kw, Problems.STEP_S)
                                + least(problem, step + 1, levelM + netM3s / 100, next, slackM));
            }
        }
        return leastEur;
    }
}
