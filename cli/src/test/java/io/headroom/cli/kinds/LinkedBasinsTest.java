package io.headroom.cli.kinds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.cli.testing.CliRun;
import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.basin.network.Sluice;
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
import io.headroom.simulator.internal.world.InjectedFaults;
import io.headroom.simulator.internal.world.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkedBasinsTest {
    private static final Path CANAL = TestFleets.shipped("polder-canal");
    private static final Path LAKES = TestFleets.shipped("three-lakes");

    @Test
    void onARealMonthTheJointPlanBeatsPlanningOneByOne() {
        FleetIndex joint = TestFleets.read(LAKES);
        long first = joint.market().firstQuarterOf(LocalDate.of(2024, 2, 1));
        Scenario february = Scenario.of(
                SeriesFiles.read(
                        List.of(TestFiles.realData("series/nl-2024.csv")),
                        joint.market().zone()),
                first,
                first + 29 * 96,
                true);
        var alone = CompletableFuture.supplyAsync(() -> InMemoryReplay.run(
                TestFleets.read(LAKES, "linked_planning=one-by-one"), Strategy.SPOT, february, Replay.Listener.NONE));
        ReplayResult together = InMemoryReplay.run(joint, Strategy.SPOT, february, Replay.Listener.NONE);
        assertThat(together.costRatio(alone.join())).isLessThan(0.9);
        assertThat(together.stepsOutsideBand()).isLessThanOrEqualTo(alone.join().stepsOutsideBand());
    }

    @Test
    void poldersHoldTheirWaterForACanalThatCannotTakeItAllAtOnce() {
        Scenario wet = Runs.wet(48, true, InjectedFaults.NONE);
        String tight = "assets.canal.max_pumped_m3s=7.7";
        ReplayResult alone = Runs.of(TestFleets.read(CANAL, tight, "linked_planning=one-by-one"), Strategy.SPOT, wet)
                .outcome();
        ReplayResult together =
                Runs.of(TestFleets.read(CANAL, tight), Strategy.SPOT, wet).outcome();
        assertThat(alone.stepsOutsideBand()).isPositive();
        assertThat(together.stepsOutsideBand()).isZero();
    }

    @Test
    void allThatIsForSaleTogetherFitsInTheCanal() {
        FleetIndex fleet = TestFleets.read(CANAL, "assets.canal.area_ha=12");
        Runs.Run run = Runs.of(fleet, Strategy.ALL_MARKETS, Runs.wet(12, true, InjectedFaults.NONE));
        double mostShare = 0;
        for (Plan canal : run.only(Plan.class).stream()
                .filter(plan -> plan.getAssetId().equals("canal"))
                .toList()) {
            double soldM3 = run.only(Ladder.class).stream()
                    .filter(ladder -> ladder.getSequence() == canal.getSequence()
                            && !ladder.getAssetId().equals("canal"))
                    .mapToDouble(ladder -> mostExtraM3(
                            fleet.asset(ladder.getAssetId()).basin(),
                            ladder.getSteps().get(0)))
                    .sum();
            double roomM3 = 12e4 * Math.max(0, 0.8 - canal.getSteps().get(0).getLevelM());
            assertThat(soldM3).isLessThanOrEqualTo(roomM3);
            mostShare = Math.max(mostShare, soldM3 / roomM3);
        }
        assertThat(mostShare).as("something was for sale").isGreaterThan(0.1);
    }

    @Test
    void nothingIsSoldIntoACanalThatIsNotSteered() {
        Runs.Run run = Runs.of(
                TestFleets.read(CANAL, "assets.canal.mode=shadow"),
                Strategy.ALL_MARKETS,
                Runs.wet(2, true, InjectedFaults.NONE));
        assertThat(run.only(Ladder.class).stream()
                        .filter(ladder -> !ladder.getAssetId().equals("canal"))
                        .flatMap(ladder -> ladder.getSteps().stream()))
                .isNotEmpty()
                .allMatch(step -> step.getRungs().isEmpty());
    }

    @Test
    void sluicesAreCommandedWithTheirBasin() {
        Runs.Run run = Runs.of(TestFleets.read(LAKES), Strategy.SPOT, Runs.wet(48, true, InjectedFaults.NONE));
        assertThat(run.only(Command.class).stream()
                        .filter(command -> command.getAssetId().equals("markermeer")))
                .allMatch(command -> command.getSluicesM3s().keySet().equals(Set.of("houtrib", "oranjesluizen")))
                .anyMatch(command -> command.getSluicesM3s().get("houtrib") > 10);
        assertThat(run.alarms(AlarmKind.PLAN_REFUSED)).isEmpty();
    }

    @Property(seed = "9", tries = 200)
    void aSluicePassesWaterOnlyDownhillAndMakesNone(
            @ForAll @DoubleRange(min = -0.6, max = 0.2) double fromM,
            @ForAll @DoubleRange(min = -0.6, max = 0.2) double toM,
            @ForAll @DoubleRange(min = -2000, max = 2000) double wantedM3s) {
        BasinNetwork basinNetwork = Shipped.NETWORK;
        double[] flowsM3s = basinNetwork.sluices().stream()
                .mapToDouble(sluice -> Sluice.limitToCapacity(wantedM3s, sluice.capacityM3s(fromM, toM, 0)))
                .toArray();
        assertThat(flowsM3s[0] * (fromM - toM)).isGreaterThanOrEqualTo(-0.0);
        assertThat(flowsM3s[1]).isBetween(-0.0, 200.0);
        assertThat(Arrays.stream(basinNetwork.receivedM3s(new double[3], flowsM3s))
                        .sum())
                .isCloseTo(0, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            polder-canal | assets.polder-a.discharges_to=kanal    | unknown asset 'kanal' | polder-a
            polder-canal | assets.polder-a.discharges_to=polder-a | to itself             | polder-a
            polder-canal | assets.canal.band={low_m: 9, high_m: 9.2, target_m: 9.1} | no pump runs | polder-a
            polder-canal | assets.polder-b.planning.horizon_hours=36 | same horizon_hours | polder-b
            three-lakes  | sluices.oranjesluizen.to=kanaal        | unknown asset         | oranjesluizen
            three-lakes  | sluices.oranjesluizen.sill_m=1         | no water can fall     | oranjesluizen
            three-lakes  | assets.canal.band={low_m: 0, high_m: 0.2, target_m: 0.1} | no water can flow from markermeer to canal | oranjesluizen
            """)
    void aLinkThatLeadsNowhereOrCannotWorkIsRefusedByName(String fleet, String change, String cause, String name) {
        assertThat(CliRun.run("check", TestFleets.shipped(fleet), "--set", change)
                        .refusal())
                .contains(cause, name);
    }

    @Test
    void aRingIsRefused(@TempDir Path dir) throws IOException {
        String basin =
                "  - {id: %s, discharges_to: %s, area_ha: 9, band: {low_m: 0, high_m: 0.2}, inflow: 1, gate: {width_m: 1, height_m: 1}}\n";
        Path fleet = Files.writeString(
                dir.resolve("ring.yaml"), "assets:\n" + basin.formatted("a", "b") + basin.formatted("b", "a"));
        assertThat(CliRun.run("check", fleet).refusal()).contains("ring.yaml", "forms a cycle");
    }

    /** What the rung that moves most water adds for as long as it says that it can be held. */
    private static double mostExtraM3(Basin basin, LadderStep step) {
        double headM = 0.7 - basin.bands().at(step.getStart()).target();
        ToDoubleFunction<List<String>> m3s = modes ->
                modes.stream().filter(mode -> !mode.equals(ActuatorMode.OFF)).count()
                        * basin.actuators().get(0).modes().get(0).flowM3s(headM);
        return step.getRungs().stream()
                .mapToDouble(rung ->
                        rung.getHoldS() * (m3s.applyAsDouble(rung.getModes()) - m3s.applyAsDouble(step.getModes())))
                .reduce(0, Math::max);
    }

    private static final class Shipped {
        static final BasinNetwork NETWORK =
                TestFleets.read(LAKES).definition().networks().get(0);
    }
}
