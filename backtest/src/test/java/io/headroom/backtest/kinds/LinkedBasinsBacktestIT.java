package io.headroom.backtest.kinds;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.engine.testing.TestFiles;
import io.headroom.plant.ActuatorMode;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Command;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.Plan;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.replay.ReplayResult;
import io.headroom.simulator.internal.world.Scenario;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class LinkedBasinsBacktestIT {
    private static final Path CANAL = TestFleets.shipped("polder-canal");
    private static final Path LAKES = TestFleets.shipped("three-lakes");

    @Test
    void onARealMonthTheJointPlanBeatsPlanningOneByOne() {
        FleetIndex joint = TestFleets.read(LAKES);
        Scenario february = RecordedRun.ofFiles(
                joint, List.of(TestFiles.realData("years/nl-2024.csv")), "2024-02-01", "2024-03-01", true);
        var alone = CompletableFuture.supplyAsync(() -> InMemoryReplay.run(
                TestFleets.read(LAKES, "linked_planning=one-by-one"), Strategy.SPOT, february, Replay.Listener.NONE));
        ReplayResult together = InMemoryReplay.run(joint, Strategy.SPOT, february, Replay.Listener.NONE);
        assertThat(together.costRatio(alone.join())).isLessThan(0.9);
        assertThat(together.stepsOutsideBand()).isLessThanOrEqualTo(alone.join().stepsOutsideBand());
    }

    @Test
    void poldersHoldTheirWaterForACanalThatCannotTakeItAllAtOnce() {
        Scenario wet = RecordedRun.wetHours(48, true);
        String tight = "assets.canal.max_pumped_m3s=7.7";
        ReplayResult alone = RecordedRun.of(
                        TestFleets.read(CANAL, tight, "linked_planning=one-by-one"), Strategy.SPOT, wet)
                .result();
        ReplayResult together = RecordedRun.of(TestFleets.read(CANAL, tight), Strategy.SPOT, wet)
                .result();
        assertThat(alone.stepsOutsideBand()).isPositive();
        assertThat(together.stepsOutsideBand()).isZero();
    }

    @Test
    void allThatIsForSaleTogetherFitsInTheCanal() {
        FleetIndex fleet = TestFleets.read(CANAL, "assets.canal.area_ha=12");
        RecordedRun run = RecordedRun.of(fleet, Strategy.ALL_MARKETS, RecordedRun.wetHours(12, true));
        double maxShare = 0;
        for (Plan canal : run.recordsOf(Plan.class).stream()
                .filter(plan -> plan.getAssetId().equals("canal"))
                .toList()) {
            double soldM3 = run.recordsOf(Ladder.class).stream()
                    .filter(ladder -> ladder.getSequence() == canal.getSequence()
                            && !ladder.getAssetId().equals("canal"))
                    .mapToDouble(ladder -> maxExtraM3(
                            fleet.asset(ladder.getAssetId()).modelAs(Basin.class),
                            ladder.getSteps().get(0)))
                    .sum();
            double roomM3 = 12e4 * Math.max(0, 0.8 - canal.getSteps().get(0).getLevelM());
            assertThat(soldM3).isLessThanOrEqualTo(roomM3);
            maxShare = Math.max(maxShare, soldM3 / roomM3);
        }
        assertThat(maxShare).as("something was for sale").isGreaterThan(0.1);
    }

    @Test
    void nothingIsSoldIntoACanalThatIsNotSteered() {
        RecordedRun run = RecordedRun.of(
                TestFleets.read(CANAL, "assets.canal.mode=shadow"),
                Strategy.ALL_MARKETS,
                RecordedRun.wetHours(2, true));
        assertThat(run.recordsOf(Ladder.class).stream()
                        .filter(ladder -> !ladder.getAssetId().equals("canal"))
                        .flatMap(ladder -> ladder.getSteps().stream()))
                .isNotEmpty()
                .allMatch(step -> step.getRungs().isEmpty());
    }

    @Test
    void sluicesAreCommandedWithTheirBasin() {
        RecordedRun run = RecordedRun.of(TestFleets.read(LAKES), Strategy.SPOT, RecordedRun.wetHours(48, true));
        assertThat(run.recordsOf(Command.class).stream()
                        .filter(command -> command.getAssetId().equals("markermeer")))
                .allMatch(command -> command.getSluicesM3s().keySet().equals(Set.of("houtrib", "oranjesluizen")))
                .anyMatch(command -> command.getSluicesM3s().get("houtrib") > 10);
        assertThat(run.alarms(AlarmKind.PLAN_REFUSED)).isEmpty();
    }

    /** The most water that any rung adds if it is held for as long as it says it can be. */
    private static double maxExtraM3(Basin basin, LadderStep step) {
        double headM = 0.7 - basin.bands().at(step.getStart()).target();
        ToDoubleFunction<List<String>> m3s = modes ->
                modes.stream().filter(mode -> !mode.equals(ActuatorMode.OFF)).count()
                        * basin.pumps().get(0).modes().get(0).flowM3s(headM);
        return step.getRungs().stream()
                .mapToDouble(rung ->
                        rung.getHoldS() * (m3s.applyAsDouble(rung.getModes()) - m3s.applyAsDouble(step.getModes())))
                .reduce(0, Math::max);
    }
}
