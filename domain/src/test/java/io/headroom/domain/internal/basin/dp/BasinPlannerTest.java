package io.headroom.domain.internal.basin.dp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.CurveMode;
import io.headroom.domain.internal.basin.Gate;
import io.headroom.domain.internal.basin.Quadratic;
import io.headroom.domain.internal.basin.StorageCurve;
import io.headroom.domain.internal.plant.DemandCurve;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.Band;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.PlanLimit;
import io.headroom.plant.RunRules;
import io.headroom.plant.StepTariff;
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

class BasinPlannerTest {
    private static final Band BAND = new Band(-0.1, 0.1, 0);
    private static final ActuatorMode UNIT_MODE = new CurveMode("on", new Quadratic(1, 0, 0), new Quadratic(20, 0, 0));

    /** {@link BasinPlans#solveAndCheck} also checks each plan against the water balance, the ratings and the run times. */
    @Property(seed = "1", tries = 300)
    void everyProblemHasAPlanThatConservesWater(@ForAll long seed) {
        var random = new Random(seed);
        BasinProblem problem = BasinProblems.randomProblem(random);
        Basin basin = problem.basin();
        double startM = 0.3 * random.nextGaussian();
        List<PlannedStep> plan = BasinPlans.solveAndCheck(problem, BasinState.atRest(basin, startM));
        assertThat(plan).hasSize(problem.steps());
        for (PlannedStep planned : plan) {
            BasinStep step = planned.step();
            double gainM3 = basin.storage().volumeM3(step.endLevelM())
                    - basin.storage().volumeM3(planned.from().levelM());
            double pumpedM3s = step.boundary().inflowM3s() - step.gateM3s() - gainM3 / step.seconds();
            assertThat(pumpedM3s).isBetween(-1e-6, basin.maxPumpedM3s() + 1e-6);
            assertThat(step.powerKw()).isBetween(0.0, problem.limitKw());
            assertThat(pumpedM3s > 1e-6).isEqualTo(step.powerKw() > 0);
        }
    }

    @Property(seed = "2", tries = 150)
    void noPriceBuysABreach(@ForAll long seed) {
        BasinProblem priced = BasinProblems.randomProblem(new Random(seed));
        var free = new BasinProblem(
                priced.basin(),
                priced.start(),
                priced.stepS(),
                priced.conditions(),
                Collections.nCopies(priced.steps(), StepTariff.flat(0)),
                priced.forecastMarginM(),
                priced.forecastMarginEurMwh(),
                priced.limitKw(),
                priced.gridM(),
                priced.maxEndLevelM(),
                null);
        // The tolerance of 4 mm is two cells of the grid.
        assertThat(meanBreachM(priced)).isLessThan(1.02 * meanBreachM(free) + 0.004);
    }

    @Property(seed = "3", tries = 200)
    void farAboveTheBandEveryOutletIsUsed(@ForAll long seed) {
        BasinProblem problem = BasinProblems.randomProblem(new Random(seed));
        Basin basin = problem.basin();
        for (PlannedStep planned : BasinPlans.solveAndCheck(problem, BasinState.atRest(basin, 1))) {
            BasinStep step = planned.step();
            if (step.endLevelM() > 0.3) {
                assertThat(step.gateM3s())
                        .isCloseTo(
                                basin.gateCapacityM3s(
                                        planned.from().levelM(),
                                        step.boundary(),
                                        planned.from().gateOpen()),
                                within(1e-6));
            }
        }
    }

    @Test
    void fromAboveTheBandItPumpsAtOnceWhateverThePrice() {
        List<BasinStep> plan = BasinProblems.plan(problem(RunRules.FREE, 0, step -> step < 10 ? 15_000 : 1), 0.5);
        assertThat(plan.subList(0, 20))
                .allSatisfy(step -> assertThat(step.powerKw()).isEqualTo(40));
    }

    @Test
    void fromBelowTheBandItWaitsHoweverWellItIsPaid() {
        assertThat(BasinProblems.plan(problem(RunRules.FREE, 0.1, step -> -15_000), -0.5))
                .allSatisfy(step -> assertThat(step.powerKw()).isZero());
    }

    @Test
    void aboveCapacityItPumpsFlatOutAndStatesTheShortfall() {
        BasinProblem storm = problem(RunRules.FREE, 3, step -> 500);
        List<PlannedStep> plan = BasinPlans.solveAndCheck(storm, BasinState.atRest(storm.basin(), 0));
        assertThat(plan)
                .allSatisfy(planned -> assertThat(planned.step().powerKw()).isEqualTo(40));
        assertThat(plan.get(23).limit()).isEqualTo(PlanLimit.CAPACITY);
        assertThat(BasinPlans.shortfallM3(storm.basin(), plan))
                .isCloseTo(24 * 900 - 0.101 * BasinProblems.AREA_M2, within(1.0));
    }

    @Test
    void aGateThresholdJustAboveTheBandIsNoReasonToFlood() {
        for (double outerM = -0.062; outerM < -0.045; outerM += 0.0005) {
            BasinProblem plain = problem(RunRules.FREE, 0.5, step -> 100);
            Basin gated = BasinProblems.basin(
                    plain.basin().storage(),
                    plain.basin().bands(),
                    plain.basin().pumps(),
                    9,
                    Gate.drowned(3, 9, 0.16, 0.16));
            var lowTide = new BoundaryConditions(0.5, outerM, 0);
            List<BoundaryConditions> conditions = IntStream.range(0, 24)
                    .mapToObj(
                            step -> step % 8 == 7 ? lowTide : plain.conditions().get(step))
                    .toList();
            List<BasinStep> plan = BasinProblems.plan(
                    BasinProblem.standalone(
                            gated,
                            BasinProblems.START,
                            900,
                            conditions,
                            plain.tariffs(),
                            0.002,
                            OptionalDouble.empty()),
                    0.08);
            assertThat(plan)
                    .as("outer level %s", outerM)
                    .allSatisfy(step -> assertThat(step.endLevelM()).isLessThan(0.101));
        }
    }

    @Test
    void theWaterPriceIsWhatTheMarginalPumpingCosts() {
        BasinProblem problem = problem(RunRules.FREE, 1, step -> 90);
        // 20 kW for each m³/s, at 90 EUR/MWh.
        assertThat(BasinPlans.solveAndCheck(problem, BasinState.atRest(problem.basin(), 0))
                        .get(2)
                        .waterEurM3())
                .isCloseTo(20 / 3.6e6 * 90, withinPercentage(2));
    }

    @Test
    void waterLeftAtTheHorizonIsNeitherFreeNorFeared() {
        assertThat(BasinProblems.plan(problem(RunRules.FREE, 1, step -> step >= 20 ? 10 : 100), 0)
                        .subList(20, 24))
                .allSatisfy(step -> assertThat(step.powerKw()).isEqualTo(40));
        assertThat(BasinProblems.plan(problem(RunRules.FREE, 0.3, step -> step >= 20 ? 200 : 100), 0)
                        .subList(20, 24))
                .allSatisfy(step -> assertThat(step.powerKw()).isZero());
    }

    @Test
    void runTimesCarryOverFromTheLastSolve() {
        BasinProblem problem = problem(new RunRules(0, 3_600, 3_600, 0), 0.1, step -> step < 4 ? 1_000 : 10);
        var justSwitched =
                new BasinState(0, List.of(new ActuatorState(0, 900), new ActuatorState(Actuator.OFF, 0)), false);
        List<PlannedStep> plan = BasinPlans.solveAndCheck(problem, justSwitched);
        assertThat(plan.subList(0, 4))
                .extracting(planned -> planned.step().powerKw())
                .containsExactly(20.0, 20.0, 20.0, 0.0);
        assertThat(plan.get(0).limit()).isEqualTo(PlanLimit.MIN_RUN);
    }

    @Test
    void atANegativePriceTheThirstierModeWins() {
        var thirsty = new CurveMode("thirsty", new Quadratic(1, 0, 0), new Quadratic(35, 0, 0));
        Basin basin = BasinProblems.basin(
                StorageCurve.ofArea(BasinProblems.AREA_M2),
                BandCalendar.allYear(BAND),
                List.of(new Actuator("a", List.of(UNIT_MODE, thirsty), 0, 9, RunRules.FREE, List.of())),
                9,
                null);
        var problem = BasinProblem.standalone(
                basin,
                BasinProblems.START,
                900,
                Collections.nCopies(2, new BoundaryConditions(1, 1, 0)),
                List.of(StepTariff.flat(50), StepTariff.flat(-50)),
                0.001,
                OptionalDouble.of(0));
        assertThat(BasinProblems.plan(problem, 0))
                .extracting(BasinStep::powerKw)
                .containsExactly(20.0, 35.0);
    }

    @Test
    void demandFallsAsThePriceRisesPastThatOfTheWater() {
        BasinProblem problem = problem(RunRules.FREE, 1, step -> 90);
        var value = new WaterValue(problem);
        List<DemandCurve.Point> curve = DemandCurve.of(
                ConstantPowers.of(
                        value,
                        ForwardPass.plan(value, BasinState.atRest(problem.basin(), 0))
                                .subList(0, 4)),
                1e-3);
        assertThat(curve.get(curve.size() - 1).kw()).isEqualTo(40);
        assertThat(curve).allSatisfy(point -> assertThat(point.eurMwh()).isCloseTo(90, within(2.0)));
    }

    private static double meanBreachM(BasinProblem problem) {
        return BasinProblems.plan(problem, 0).stream()
                .mapToDouble(step -> problem.basin().bands().at(step.end()).breach(step.endLevelM()))
                .average()
                .orElseThrow();
    }

    /** Returns a problem of 24 steps, with two identical pumps of 1 m³/s and 20 kW. */
    private static BasinProblem problem(RunRules rules, double inflowM3s, IntToDoubleFunction eurMwh) {
        List<Actuator> pumps = Stream.of("a", "b")
                .map(id -> new Actuator(id, List.of(UNIT_MODE), 0, 9, rules, List.of()))
                .toList();
        return BasinProblem.standalone(
                BasinProblems.basin(
                        StorageCurve.ofArea(BasinProblems.AREA_M2), BandCalendar.allYear(BAND), pumps, 9, null),
                BasinProblems.START,
                BasinProblems.STEP_S,
                Collections.nCopies(24, new BoundaryConditions(inflowM3s, 1, 0)),
                IntStream.range(0, 24)
                        .mapToObj(step -> StepTariff.flat(eurMwh.applyAsDouble(step)))
                        .toList(),
                0.001,
                OptionalDouble.empty());
    }
}
