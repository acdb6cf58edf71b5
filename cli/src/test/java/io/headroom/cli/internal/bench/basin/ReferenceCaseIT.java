package io.headroom.cli.internal.bench.basin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinScheduleCheck;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.domain.internal.basin.dp.BasinPlans;
import io.headroom.domain.internal.basin.dp.BasinProblem;
import io.headroom.domain.internal.basin.dp.PlannedStep;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.testing.TestFiles;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.testing.TestScenarios;
import io.headroom.worker.internal.planning.KnownHorizon;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

/** Compares the basin planner's cost with a fine grid, and with the reference MILP. */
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
        Basin basin = REFERENCE.modelAs(Basin.class);
        double plannerEur = 0;
        double milpEur = 0;
        for (Instant start : PlanBench.REFERENCE_WINDOWS) {
            var window = new KnownHorizon(
                    TestFleets.read(TestFleets.smallPool()), REFERENCE, data, Quarters.of(start), PlanBench.STEPS);
            BasinProblem problem = BasinProblem.of(basin, window.horizon(OptionalDouble.of(LEVEL_M)));
            List<BasinStep> repaired = MilpRepair.repair(
                    problem,
                    LEVEL_M,
                    FrozenHeadMilp.solve(problem, LEVEL_M, FrozenHeadMilp.BackEnd.HIGHS, Duration.ofMinutes(5))
                            .orElseThrow());
            for (List<BasinStep> plan : List.of(plan(problem), repaired)) {
                assertThat(BasinScheduleCheck.firstFault(
                                basin, problem.limitKw(), BasinState.atRest(basin, LEVEL_M), plan))
                        .isEmpty();
                assertThat(plan).allSatisfy(step -> assertThat(step.endLevelM()).isBetween(-0.501, -0.299));
                assertThat(plan.get(plan.size() - 1).endLevelM()).isLessThan(LEVEL_M + 0.001);
            }
            plannerEur += PlanBench.costEur(window, plan(problem));
            milpEur += PlanBench.costEur(window, repaired);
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
        BasinProblem problem = BasinProblem.of(asset.modelAs(Basin.class), window.horizon(OptionalDouble.of(0)));
        double milpEur = FrozenHeadMilp.solve(problem, 0, FrozenHeadMilp.BackEnd.SCIP, Duration.ofMinutes(5))
                .orElseThrow()
                .costEur();
        assertThat(PlanBench.costEur(
                        window,
                        BasinPlans.solveAndCheck(problem, BasinState.atRest(asset.modelAs(Basin.class), 0)).stream()
                                .map(PlannedStep::step)
                                .toList()))
                .isCloseTo(milpEur, withinPercentage(1));
    }

    private static List<BasinStep> plan(BasinProblem problem) {
        return BasinPlans.solveAndCheck(problem, BasinState.atRest(problem.basin(), LEVEL_M)).stream()
                .map(PlannedStep::step)
                .toList();
    }

    private static SeriesSet year(String name) {
        return SeriesFiles.read(List.of(TestFiles.realData("series/" + name + ".csv")), ZoneOffset.UTC);
    }
}
