package io.headroom.worker.internal.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.CurveMode;
import io.headroom.domain.internal.basin.Gate;
import io.headroom.domain.internal.basin.Quadratic;
import io.headroom.domain.internal.basin.Step;
import io.headroom.domain.internal.basin.Storage;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.market.Tariff;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.plant.BandCalendar;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpMode;
import io.headroom.domain.internal.plant.PumpState;
import io.headroom.domain.internal.plant.RunRules;
import io.headroom.schemas.BindingLimit;
import io.headroom.schemas.CurvePoint;
import io.headroom.worker.internal.planning.Plans;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PlannerTest {
    private static final Band BAND = new Band(-0.1, 0.1, 0);
    private static final PumpMode ONE = new CurveMode("on", new Quadratic(1, 0, 0), new Quadratic(20, 0, 0));

    /** {@link Plans#checked} also checks each plan against the water balance, the ratings and the run times. */
    @Property(seed = "1", tries = 300)
    void everyProblemHasAPlanThatConservesWater(@ForAll long seed) {
        var random = new Random(seed);
        Problem problem = Problems.wild(random);
        Basin basin = problem.basin();
        double startM = 0.3 * random.nextGaussian();
        List<PlannedStep> plan = Plans.checked(problem, BasinState.atRest(basin, startM));
        assertThat(plan).hasSize(problem.steps());
        for (PlannedStep planned : plan) {
            Step step = planned.step();
            double gainM3 = basin.storage().volumeM3(step.endLevelM())
                    - basin.storage().volumeM3(planned.from().levelM());
            double pumpedM3s = step.weather().inflowM3s() - step.gateM3s() - gainM3 / step.seconds();
            assertThat(pumpedM3s).isBetween(-1e-6, basin.maxPumpedM3s() + 1e-6);
            assertThat(step.powerKw()).isBetween(0.0, problem.limitKw());
            assertThat(pumpedM3s > 1e-6).isEqualTo(step.powerKw() > 0);
        }
    }

    @Property(seed = "2", tries = 150)
    void noPriceBuysABreach(@ForAll long seed) {
        Problem priced = Problems.wild(new Random(seed));
        var free = new Problem(
                priced.basin(),
                priced.start(),
                priced.stepS(),
                priced.weather(),
                Collections.nCopies(priced.steps(), Tariff.flat(0)),
                priced.cautionM(),
                priced.cautionEurMwh(),
                priced.limitKw(),
                priced.gridM(),
                priced.endAtMostM(),
                null);
        // The tolerance of 4 mm is two cells of the grid.
        assertThat(meanBreachM(priced)).isLessThan(1.02 * meanBreachM(free) + 0.004);
    }

    @Property(seed = "3", tries = 200)
    void farAboveTheBandEveryOutletIsUsed(@ForAll long seed) {
        Problem problem = Problems.wild(new Random(seed));
        Basin basin = problem.basin();
        for (PlannedStep planned : Plans.checked(problem, BasinState.atRest(basin, 1))) {
            Step step = planned.step();
            if (step.endLevelM() > 0.3) {
                assertThat(step.gateM3s())
                        .isCloseTo(
                                basin.gateCapacityM3s(
                                        planned.from().levelM(),
                                        step.weather(),
                                        planned.from().gateOpen()),
                                within(1e-6));
            }
        }
    }

    @Test
    void fromAboveTheBandItPumpsAtOnceWhateverThePrice() {
        List<Step> plan = Problems.plan(problem(RunRules.FREE, 0, step -> step < 10 ? 15_000 : 1), 0.5);
        assertThat(plan.subList(0, 20))
                .allSatisfy(step -> assertThat(step.powerKw()).isEqualTo(40));
    }

    @Test
    void fromBelowTheBandItWaitsHoweverWellItIsPaid() {
        assertThat(Problems.plan(problem(RunRules.FREE, 0.1, step -> -15_000), -0.5))
                .allSatisfy(step -> assertThat(step.powerKw()).isZero());
    }

    @Test
    void aboveCapacityItPumpsFlatOutAndStatesTheShortfall() {
        Problem storm = problem(RunRules.FREE, 3, step -> 500);
        List<PlannedStep> plan = Plans.checked(storm, BasinState.atRest(storm.basin(), 0));
        assertThat(plan)
                .allSatisfy(planned -> assertThat(planned.step().powerKw()).isEqualTo(40));
        assertThat(plan.get(23).limit()).isEqualTo(BindingLimit.CAPACITY);
        assertThat(Plans.shortfallM3(storm.basin(), plan)).isCloseTo(24 * 900 - 0.101 * Problems.AREA_M2, within(1.0));
    }

    @Test
    void aGateThresholdJustAboveTheBandIsNoReasonToFlood() {
        for (double outerM = -0.062; outerM < -0.045; outerM += 0.0005) {
            Problem plain = problem(RunRules.FREE, 0.5, step -> 100);
            Basin gated = Problems.basin(
                    plain.basin().storage(),
                    plain.basin().bands(),
                    plain.basin().pumps(),
                    9,
                    Gate.drowned(3, 9, 0.16, 0.16));
            var lowTide = new Weather(0.5, outerM, 0);
            List<Weather> weather = IntStream.range(0, 24)
                    .mapToObj(step -> step % 8 == 7 ? lowTide : plain.weather().get(step))
                    .toList();
            List<Step> plan = Problems.plan(
                    Problem.plain(gated, Problems.START, 900, weather, plain.tariffs(), 0.002, OptionalDouble.empty()),
                    0.08);
            assertThat(plan)
                    .as("outer level %s", outerM)
                    .allSatisfy(step -> assertThat(step.endLevelM()).isLessThan(0.101));
        }
    }

    @Test
    void theWaterPriceIsWhatTheMarginalPumpingCosts() {
        Problem problem = problem(RunRules.FREE, 1, step -> 90);
        // 20 kW for each m³/s, at 90 EUR/MWh.
        assertThat(Plans.checked(problem, BasinState.atRest(problem.basin(), 0))
                        .get(2)
                        .waterEurM3())
                .isCloseTo(20 / 3.6e6 * 90, withinPercentage(2));
    }

    @Test
    void waterLeftAtTheHorizonIsNeitherFreeNorFeared() {
        assertThat(Problems.plan(problem(RunRules.FREE, 1, step -> step >= 20 ? 10 : 100), 0)
                        .subList(20, 24))
                .allSatisfy(step -> assertThat(step.powerKw()).isEqualTo(40));
        assertThat(Problems.plan(problem(RunRules.FREE, 0.3, step -> step >= 20 ? 200 : 100), 0)
                        .subList(20, 24))
                .allSatisfy(step -> assertThat(step.powerKw()).isZero());
    }

    @Test
    void runTimesCarryOverFromTheLastSolve() {
        Problem problem = problem(new RunRules(0, 3_600, 3_600, 0), 0.1, step -> step < 4 ? 1_000 : 10);
        var justSwitched = new BasinState(0, List.of(new PumpState(0, 900), new PumpState(Pump.OFF, 0)), false);
        List<PlannedStep> plan = Plans.checked(problem, justSwitched);
        assertThat(plan.subList(0, 4))
                .extracting(planned -> planned.step().powerKw())
                .containsExactly(20.0, 20.0, 20.0, 0.0);
        assertThat(plan.get(0).limit()).isEqualTo(BindingLimit.MIN_RUN);
    }

    @Test
    void atANegativePriceTheThirstierModeWins() {
        var thirsty = new CurveMode("thirsty", new Quadratic(1, 0, 0), new Quadratic(35, 0, 0));
        Basin basin = Problems.basin(
                Storage.ofArea(Problems.AREA_M2),
                BandCalendar.allYear(BAND),
                List.of(new Pump("a", List.of(ONE, thirsty), 0, 9, RunRules.FREE, List.of())),
                9,
                null);
        var problem = Problem.plain(
                basin,
                Problems.START,
                900,
                Collections.nCopies(2, new Weather(1, 1, 0)),
                List.of(Tariff.flat(50), Tariff.flat(-50)),
                0.001,
                OptionalDouble.of(0));
        assertThat(Problems.plan(problem, 0)).extracting(Step::powerKw).containsExactly(20.0, 35.0);
    }

    @Test
    void demandFallsAsThePriceRisesPastThatOfTheWater() {
        Problem problem = problem(RunRules.FREE, 1, step -> 90);
        var value = new WaterValue(problem);
        List<CurvePoint> curve = DemandCurves.of(
                value,
                ForwardPass.plan(value, BasinState.atRest(problem.basin(), 0)).subList(0, 4));
        assertThat(curve.get(curve.size() - 1).getKw()).isEqualTo(40);
        assertThat(curve).allSatisfy(point -> assertThat(point.getEurMwh()).isCloseTo(90, within(2.0)));
    }

    private static double meanBreachM(Problem problem) {
        return Problems.plan(problem, 0).stream()
                .mapToDouble(step -> problem.basin().bands().at(step.end()).breachM(step.endLevelM()))
                .average()
                .orElseThrow();
    }

    /** Returns a problem of 24 steps, with two identical pumps of 1 m³/s and 20 kW. */
    private static Problem problem(RunRules rules, double inflowM3s, IntToDoubleFunction eurMwh) {
        List<Pump> pumps = Stream.of("a", "b")
                .map(id -> new Pump(id, List.of(ONE), 0, 9, rules, List.of()))
                .toList();
        return Problem.plain(
                Problems.basin(Storage.ofArea(Problems.AREA_M2), BandCalendar.allYear(BAND), pumps, 9, null),
                Problems.START,
                Problems.STEP_S,
                Collections.nCopies(24, new Weather(inflowM3s, 1, 0)),
                IntStream.range(0, 24)
                        .mapToObj(step -> Tariff.flat(eurMwh.applyAsDouble(step)))
                        .toList(),
                0.001,
                OptionalDouble.empty());
    }
}
