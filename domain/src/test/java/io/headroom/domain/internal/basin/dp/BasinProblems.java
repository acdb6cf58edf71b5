package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.BoundarySources;
import io.headroom.domain.internal.basin.CurveMode;
import io.headroom.domain.internal.basin.Gate;
import io.headroom.domain.internal.basin.Quadratic;
import io.headroom.domain.internal.basin.StartStopLevels;
import io.headroom.domain.internal.basin.StorageCurve;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.Band;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.Outage;
import io.headroom.plant.RunRules;
import io.headroom.plant.SeriesSource;
import io.headroom.plant.StepTariff;
import java.time.Instant;
import java.time.MonthDay;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Builds random basin problems from a seed. */
final class BasinProblems {
    static final Instant START = Instant.parse("2024-03-31T12:00:00Z");
    static final int STEP_S = 900;

    /** With this area, a flow of 1 m³/s moves the level by 1 cm in a step. */
    static final double AREA_M2 = 90_000;

    private BasinProblems() {}

    static Actuator pump(Random random, String id, int modes, RunRules rules) {
        List<ActuatorMode> curves = IntStream.range(0, modes)
                .<ActuatorMode>mapToObj(mode -> {
                    double flow = 0.6 + random.nextDouble();
                    return new CurveMode(
                            "m" + mode,
                            new Quadratic(flow, -0.1 * flow, -0.01 * random.nextDouble()),
                            new Quadratic(flow * (10 + 10 * random.nextDouble()), 12 * flow, 0));
                })
                .toList();
        return new Actuator(id, curves, 0, 2 + random.nextDouble(), rules, List.of());
    }

    static Basin basin(StorageCurve storage, BandCalendar bands, List<Actuator> pumps, double maxM3s, Gate gate) {
        return new Basin(
                storage,
                bands,
                0,
                pumps,
                maxM3s,
                Double.NEGATIVE_INFINITY,
                gate,
                new BoundarySources(SeriesSource.constant(0), SeriesSource.constant(1), null),
                new StartStopLevels(0.01, 0));
    }

    /** Returns a problem with random ratings, outages, gate and storms, a band that changes, and extreme prices. */
    static BasinProblem randomProblem(Random random) {
        List<Actuator> pumps = new ArrayList<>();
        for (int group = 1 + random.nextInt(3); group > 0; group--) {
            var rules = new RunRules(
                    300 * random.nextInt(5), 600 * random.nextInt(6), 600 * random.nextInt(4), random.nextInt(2));
            Actuator kind = pump(random, "", 1 + random.nextInt(2), rules);
            for (int like = 1 + random.nextInt(2); like > 0; like--) {
                Instant out = START.plusSeconds(random.nextInt(40_000));
                List<Outage> outages =
                        random.nextInt(5) == 0 ? List.of(new Outage(out, out.plusSeconds(7_000))) : List.of();
                pumps.add(new Actuator(
                        "p" + pumps.size(), kind.modes(), kind.minHeadM(), kind.maxHeadM(), rules, outages));
            }
        }
        var bands = new BandCalendar(
                ZoneOffset.UTC,
                new TreeMap<>(Map.of(
                        MonthDay.of(1, 1), new Band(-0.1, 0.1, 0), MonthDay.of(4, 1), new Band(-0.15, 0.05, -0.05))));
        StorageCurve storage =
                new StorageCurve(new double[] {-0.2, 0.2}, new double[] {AREA_M2, AREA_M2 * (1 + random.nextDouble())});
        Basin basin = basin(
                storage,
                bands,
                pumps,
                2 + 6 * random.nextDouble(),
                random.nextBoolean() ? Gate.drowned(2, 4, 0.16, 0.12) : null);
        double inflowM3s = 4 * random.nextDouble() * random.nextDouble();
        double seaM = 2 * random.nextDouble();
        List<BoundaryConditions> conditions = IntStream.range(0, 64)
                .mapToObj(step -> new BoundaryConditions(
                        inflowM3s * (0.5 + random.nextDouble()),
                        seaM + 1.2 * Math.sin(step / 7.9),
                        0.02 * random.nextGaussian()))
                .toList();
        List<StepTariff> tariffs = conditions.stream()
                .map(step -> StepTariff.flat(
                        random.nextInt(20) == 0 ? 4_000 * random.nextGaussian() : 60 + 80 * random.nextGaussian()))
                .toList();
        return new BasinProblem(
                basin,
                START,
                STEP_S,
                conditions,
                tariffs,
                new double[64],
                0,
                random.nextBoolean() ? 80 : Double.POSITIVE_INFINITY,
                0.002,
                OptionalDouble.empty(),
                null);
    }

    static List<BasinStep> plan(BasinProblem problem, double startM) {
        return BasinPlans.solveAndCheck(problem, BasinState.atRest(problem.basin(), startM)).stream()
                .map(PlannedStep::step)
                .toList();
    }
}
