package io.headroom.cli.internal.bench.basin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.domain.internal.basin.BasinScheduleCheck;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.domain.internal.basin.dp.BasinPlans;
import io.headroom.domain.internal.basin.dp.BasinProblem;
import io.headroom.domain.internal.basin.dp.PlannedStep;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.testing.TestFiles;
import io.headroom.plant.StepTariff;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.testing.TestScenarios;
import io.headroom.worker.internal.planning.KnownHorizon;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReferenceCaseIT {
    private static final Asset REFERENCE = TestFleets.read(TestFleets.shipped("ijmuiden-reference"))
            .definition()
            .assets()
            .get(0);
    private static final double LEVEL_M = -0.4;

    /** The cost of each reference window on a 0.1 mm grid, computed independently of Headroom. */
    private static final double FINE_GRID_EUR = 4_937 + 6_372 - 2_030 + 4_772 + 307 + 1_596 + 9_076;

    @Test
    void theWindowsCostWithinOnePercentOfAFineGridAndLessThanTheRepairedMilp() {
        SeriesSet data = year("nl-2024");
        double plannerEur = 0;
        double milpEur = 0;
        for (Instant start : PlanBench.REFERENCE_WINDOWS) {
            var window = new KnownHorizon(
                    TestFleets.read(TestFleets.smallPool()), REFERENCE, data, Quarters.of(start), PlanBench.STEPS);
            BasinProblem basinProblem = window.problem(OptionalDouble.of(LEVEL_M));
            List<BasinStep> repaired = MilpRepair.repair(
                    basinProblem,
                    LEVEL_M,
                    FrozenHeadMilp.solve(basinProblem, LEVEL_M, FrozenHeadMilp.BackEnd.HIGHS, Duration.ofMinutes(5))
                            .orElseThrow());
            for (List<BasinStep> plan : List.of(plan(basinProblem), repaired)) {
                assertThat(BasinScheduleCheck.firstFault(
                                REFERENCE.basin(),
                                basinProblem.limitKw(),
                                BasinState.atRest(REFERENCE.basin(), LEVEL_M),
                                plan))
                        .isEmpty();
                assertThat(plan)
                        .allSatisfy(
                                basinStep -> assertThat(basinStep.endLevelM()).isBetween(-0.501, -0.299));
                assertThat(plan.get(plan.size() - 1).endLevelM()).isLessThan(LEVEL_M + 0.001);
            }
            plannerEur += window.costEur(plan(basinProblem));
            milpEur += window.costEur(repaired);
        }
        assertThat(plannerEur).isCloseTo(FINE_GRID_EUR, withinPercentage(1)).isLessThan(milpEur);
    }

    @Test
    void withAHeadThatDoesNotMatterTheMilpAgrees() {
        Asset asset = TestFleets.read(
                        TestFleets.smallPool(),
                        "assets.*.pumps=[{count: 3, max_head_m: 3, modes: [{flow_m3s: [1.5], power_kw: [70]}]}]",
                        "assets.*.planning.grid_m=0.0001")
                .definition()
                .assets()
                .get(0);
        var window = new KnownHorizon(
                TestFleets.read(TestFleets.smallPool()),
                asset,
                TestScenarios.wetHours(1).data(),
                TestScenarios.FIRST_QUARTER,
                96);
        BasinProblem basinProblem = window.problem(OptionalDouble.of(0));
        double milpEur = FrozenHeadMilp.solve(basinProblem, 0, FrozenHeadMilp.BackEnd.SCIP, Duration.ofMinutes(5))
                .orElseThrow()
                .costEur();
        assertThat(window.costEur(BasinPlans.solveAndCheck(basinProblem, BasinState.atRest(asset.basin(), 0)).stream()
                        .map(PlannedStep::basinStep)
                        .toList()))
                .isCloseTo(milpEur, withinPercentage(1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"nl-2017", "nl-2019", "nl-2023", "nl-2024", "nl-2025-02", "de-2017", "de-2019", "de-2024"})
    void everyDayGivesAPlanThatOnlyLeavesTheBandWhereEarlyPumpingWouldToo(String file) {
        SeriesSet data = year(file);
        Series prices = data.get(SeriesNames.DAY_AHEAD);
        for (long first = prices.firstQuarter();
                first + PlanBench.STEPS <= prices.endQuarter();
                first += Quarters.PER_DAY + 1) {
            BasinProblem basinProblem = new KnownHorizon(
                            TestFleets.read(TestFleets.smallPool()), REFERENCE, data, first, PlanBench.STEPS)
                    .problem(OptionalDouble.of(LEVEL_M));
            List<BasinStep> plan = plan(basinProblem);
            assertThat(plan)
                    .allSatisfy(basinStep -> assertThat(basinStep.endLevelM()).isGreaterThan(-0.501));
            if (highestM(plan) > -0.299) {
                List<StepTariff> early = IntStream.range(0, PlanBench.STEPS)
                        .mapToObj(step -> StepTariff.flat(step - 200))
                        .toList();
                assertThat(highestM(plan(BasinProblem.standalone(
                                basinProblem.basin(),
                                basinProblem.start(),
                                basinProblem.stepS(),
                                basinProblem.conditions(),
                                early,
                                0.0002,
                                basinProblem.maxEndLevelM()))))
                        .as("from %s", basinProblem.start())
                        .isGreaterThan(-0.301);
            }
        }
    }

    private static double highestM(List<BasinStep> plan) {
        return plan.stream().mapToDouble(BasinStep::endLevelM).max().orElseThrow();
    }

    private static List<BasinStep> plan(BasinProblem basinProblem) {
        return BasinPlans.solveAndCheck(basinProblem, BasinState.atRest(basinProblem.basin(), LEVEL_M)).stream()
                .map(PlannedStep::basinStep)
                .toList();
    }

    private static SeriesSet year(String name) {
        return SeriesFiles.read(List.of(TestFiles.realData("series/" + name + ".csv")), ZoneOffset.UTC);
    }
}
