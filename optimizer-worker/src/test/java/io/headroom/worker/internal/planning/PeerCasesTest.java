package io.headroom.worker.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.BoundarySources;
import io.headroom.domain.internal.basin.Gate;
import io.headroom.domain.internal.basin.Quadratic;
import io.headroom.domain.internal.basin.StartStopLevels;
import io.headroom.domain.internal.basin.StorageCurve;
import io.headroom.domain.internal.basin.WorkingArea;
import io.headroom.domain.internal.basin.dp.BasinPlans;
import io.headroom.domain.internal.basin.dp.BasinProblem;
import io.headroom.domain.internal.basin.dp.PlannedStep;
import io.headroom.engine.testing.TestFiles;
import io.headroom.plant.Actuator;
import io.headroom.plant.Band;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.RunRules;
import io.headroom.plant.SeriesSource;
import io.headroom.plant.StepTariff;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Solves example problems of RTC-Tools and FlexMeasures, and compares the results with theirs. */
class PeerCasesTest {
    private static final int HOUR_S = 3_600;
    private static final double HALF_PERCENT = 0.5;

    @Test
    void tidalBasinWithAPumpAndAGate() throws IOException {
        List<double[]> rows = table("rtc-mixed-integer/timeseries_import.csv", 1);
        // Power equals flow, so the least cost is the least pumped volume. RTC-Tools takes gravity as 9.8 m/s2.
        Actuator actuator = throttled(
                List.of(),
                List.of(new Quadratic(7, 0, 0)),
                List.of(List.of(new WorkingArea.Term(1, 1, 0))),
                140,
                RunRules.FREE);
        Basin basin = basin(
                1e6,
                new Band(0, 0.5, 0.4),
                actuator,
                Gate.drowned(3 * 0.8 * Math.sqrt(9.8 / Gate.GRAVITY_M_S2), 10, 0, 0));
        // Many timings of the pumping are optimal. A slight preference for later hours lets the heads converge.
        List<StepTariff> tariffs = IntStream.range(0, 20)
                .mapToObj(hour -> StepTariff.flat(1_000 - hour))
                .toList();
        List<BasinStep> plan = implicitPlan(
                basin,
                0.4,
                rows.stream()
                        .skip(1)
                        .map(row -> new BoundaryConditions(row[1], row[0], 0))
                        .toList(),
                tariffs);

        assertThat(report(
                        "tidal basin, m3",
                        plan.stream()
                                .mapToDouble(step -> step.powerKw() * HOUR_S)
                                .sum()))
                .isCloseTo(121_628.4, withinPercentage(HALF_PERCENT));
        for (int hour = 0; hour < plan.size(); hour++) {
            BasinStep step = plan.get(hour);
            assertThat(step.endLevelM()).isBetween(0.0, 0.5001);
            assertThat(step.gateM3s() * step.gateM3s())
                    .isLessThan(112.896 * (Math.max(0, step.endLevelM() - rows.get(hour + 1)[0]) + 0.001));
        }
    }

    @Test
    void variableSpeedPolderPump() throws IOException {
        List<Quadratic> least = new ArrayList<>();
        List<Quadratic> most = new ArrayList<>();
        for (double[] edge : table("rtc-pumping-station/working_area.csv", 0)) {
            (edge[3] * edge[1] > 0 ? least : most).add(new Quadratic(-edge[0] / edge[1], -edge[2] / edge[1], 0));
        }
        List<List<WorkingArea.Term>> planes = table("rtc-pumping-station/power_planes.csv", 0).stream()
                .map(plane -> List.of(
                        new WorkingArea.Term(plane[0] / 1000, 0, 0),
                        new WorkingArea.Term(plane[1] / 1000, 1, 0),
                        new WorkingArea.Term(plane[2] / 1000, 0, 1)))
                .toList();
        List<double[]> rows = table("rtc-pumping-station/timeseries.csv", 1).subList(1, 11);
        Basin basin = basin(
                149_000,
                new Band(-0.5, 0, -0.45),
                throttled(least, most, planes, 200, new RunRules(0, 3 * HOUR_S, 0, 0)),
                null);
        List<BasinStep> plan = implicitPlan(
                basin,
                -0.45,
                rows.stream()
                        .map(row -> new BoundaryConditions(row[2], row[1], 0))
                        .toList(),
                rows.stream().map(row -> StepTariff.flat(1_000 * row[0])).toList());

        double eur = IntStream.range(0, 10)
                .mapToDouble(hour -> plan.get(hour).powerKw() * rows.get(hour)[0])
                .sum();
        assertThat(report("polder pump, EUR", eur)).isCloseTo(6.508110, withinPercentage(HALF_PERCENT));
        assertThat(plan).allSatisfy(step -> assertThat(step.endLevelM()).isLessThan(0.0001));
    }

    /** A charge on the day's peak power is not a sum over steps, so the test tries a range of power caps. */
    @Test
    void storageAgainstDeviationPrices() throws IOException {
        List<double[]> prices = table("flexmeasures-commitments/prices.csv", 1);
        double[] capsMw =
                IntStream.rangeClosed(1, 60).mapToDouble(step -> step / 120.0).toArray();
        double[] cappedEur =
                Arrays.stream(capsMw).map(capMw -> storeEur(prices, capMw)).toArray();
        double withExcess = IntStream.range(0, capsMw.length)
                .mapToDouble(i -> cappedEur[i] + 1_000 * Math.max(0, capsMw[i] - 0.1))
                .min()
                .orElseThrow();
        double withPeak = IntStream.range(0, capsMw.length)
                .mapToDouble(i -> cappedEur[i] + 1_000 * Math.max(0, capsMw[i] - 0.1) + 80 * capsMw[i])
                .min()
                .orElseThrow();

        assertThat(report("store, stage 1", storeEur(prices, 1))).isCloseTo(-36.4, within(1e-4));
        assertThat(report("store, stage 2", withExcess)).isCloseTo(-36.373913, within(1e-4));
        assertThat(report("store, stage 3", withPeak)).isCloseTo(-34.866667, within(1e-4));
    }

    /**
     * The cost of the FlexMeasures store, modelled as a basin whose level falls a metre for each MWh charged. The
     * inflow and the position both equal the cap, so pumping less than the cap discharges the store.
     */
    private static double storeEur(List<double[]> prices, double capMw) {
        Actuator actuator = throttled(
                List.of(),
                List.of(new Quadratic(2 * capMw, 0, 0)),
                List.of(List.of(new WorkingArea.Term(1_000, 1, 0))),
                20,
                RunRules.FREE);
        List<StepTariff> tariffs = prices.stream()
                .map(price -> StepTariff.withPosition(1_000 * capMw, price[0], price[1]))
                .toList();
        List<BasinStep> plan = plan(
                basin(HOUR_S, new Band(-1, 0, -0.4), actuator, null),
                -0.4,
                Collections.nCopies(24, new BoundaryConditions(capMw, 1, 0)),
                tariffs,
                1 / 1_200.0);
        return IntStream.range(0, 24)
                .mapToDouble(hour -> tariffs.get(hour).costEur(plan.get(hour).powerKw(), HOUR_S))
                .sum();
    }

    /**
     * Plans with the head at the end of each step, as RTC-Tools does, whereas Headroom uses the head at its start. The
     * outer level is shifted by each step's rise in level, repeatedly, until the rises converge.
     */
    private static List<BasinStep> implicitPlan(
            Basin basin, double startM, List<BoundaryConditions> weather, List<StepTariff> tariffs) {
        double[] riseM = new double[weather.size()];
        for (int round = 0; round < 40; round++) {
            List<BasinStep> plan = plan(
                    basin,
                    startM,
                    IntStream.range(0, riseM.length)
                            .mapToObj(i -> new BoundaryConditions(
                                    weather.get(i).inflowM3s(), weather.get(i).outerLevelM() - riseM[i], 0))
                            .toList(),
                    tariffs,
                    0.0001);
            double mostChangeM = 0;
            for (int i = 0; i < riseM.length; i++) {
                double changeM = plan.get(i).endLevelM()
                        - (i == 0 ? startM : plan.get(i - 1).endLevelM())
                        - riseM[i];
                mostChangeM = Math.max(mostChangeM, Math.abs(changeM));
                riseM[i] += changeM / 2;
            }
            if (mostChangeM < 0.001) {
                return plan;
            }
        }
        throw new AssertionError("the heads did not settle");
    }

    private static List<BasinStep> plan(
            Basin basin, double startM, List<BoundaryConditions> weather, List<StepTariff> tariffs, double gridM) {
        BasinProblem problem = BasinProblem.standalone(
                basin, Instant.EPOCH, HOUR_S, weather, tariffs, gridM, OptionalDouble.of(Double.POSITIVE_INFINITY));
        return BasinPlans.solveAndCheck(problem, BasinState.atRest(basin, startM)).stream()
                .map(PlannedStep::step)
                .toList();
    }

    private static Actuator throttled(
            List<Quadratic> least,
            List<Quadratic> most,
            List<List<WorkingArea.Term>> power,
            int steps,
            RunRules rules) {
        return new Actuator("pump", new WorkingArea(least, most, power).modes(steps), -10, 20, rules, List.of());
    }

    private static Basin basin(double areaM2, Band band, Actuator actuator, Gate gate) {
        return new Basin(
                StorageCurve.ofArea(areaM2),
                BandCalendar.allYear(band),
                0,
                List.of(actuator),
                Double.POSITIVE_INFINITY,
                Double.NEGATIVE_INFINITY,
                gate,
                new BoundarySources(SeriesSource.constant(0), SeriesSource.constant(0), null),
                new StartStopLevels(band.high(), band.low()));
    }

    private static List<double[]> table(String file, int firstColumn) throws IOException {
        return Files.readAllLines(TestFiles.realData("peer-cases/" + file)).stream()
                .skip(1)
                .map(line -> Arrays.stream(line.split(","))
                        .skip(firstColumn)
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
    }

    private static double report(String what, double value) {
        System.out.printf(Locale.ROOT, "%s: %.6f%n", what, value);
        return value;
    }
}
