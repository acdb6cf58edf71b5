package io.headroom.worker.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.internal.bus.StageTestDriver;
import io.headroom.engine.testing.TestRecords;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.Band;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.DirectedStep;
import io.headroom.schemas.Directive;
import io.headroom.schemas.DirectiveKind;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.testing.TestScenarios;
import io.headroom.worker.internal.planning.basin.Deadline;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** What the planning stage does with triggers, for every kind of plant, and with or without restarts. */
@ParameterizedClass
@CsvSource({
    "KEPT_OPEN, ijmuiden", "REOPENED, ijmuiden",
    "KEPT_OPEN, dairy-boiler", "REOPENED, dairy-boiler",
    "KEPT_OPEN, lake-toke", "REOPENED, lake-toke"
})
class PlanningStageTest {
    private static final MarketPolicy ALL_MARKETS = new MarketPolicy(Strategy.ALL_MARKETS, true, false, true);
    private static final SeriesSet DATA = TestScenarios.wetHours(48).data();
    private static final Instant START = Quarters.start(TestScenarios.FIRST_QUARTER);

    private final FleetIndex fleet;
    private final Asset asset;
    private final StageTestDriver driver;

    PlanningStageTest(StageTestDriver.Mode mode, String fleetName) {
        fleet = TestFleets.read(TestFleets.shipped(fleetName));
        asset = fleet.definition().assets().get(0);
        driver = new StageTestDriver(mode, List.of(new PlanningStage(fleet, ALL_MARKETS, Deadline.NONE)));
    }

    @Test
    void aNewOutlookGivesAPlanAndAGateClosureOnlyALadderFromTheSameOutlook() {
        List<SpecificRecord> first = driver.send(withOutlook(1, 96));
        List<SpecificRecord> later =
                driver.send(trigger(2, 15, TriggerReason.GATE_CLOSURE).build());

        assertThat(first).hasExactlyElementsOfTypes(Plan.class, Ladder.class);
        assertThat(((Plan) first.get(0)).getSteps()).hasSize(96);
        assertThat(later)
                .singleElement()
                .isInstanceOfSatisfying(
                        Ladder.class,
                        ladder ->
                                assertThat(ladder.getSteps().get(0).getStart()).isEqualTo(START.plusSeconds(900)));
    }

    @Test
    void waitingTriggersAreSolvedOnceAndARepeatIsDropped() {
        Trigger newest = trigger(2, 1, TriggerReason.GATE_CLOSURE).build();

        assertThat(TestRecords.ofType(driver.send(withOutlook(1, 96), newest), Plan.class))
                .extracting(Plan::getSequence)
                .containsExactly(2L);
        assertThat(driver.send(newest)).isEmpty();
        assertThat(driver.storedRows("planner", asset.id())).doesNotContainKey("Trigger/" + asset.id());
    }

    @Test
    void anOutlookThatCameWhileTheAssetCouldNotBeReadIsUsedOnceItCan() {
        driver.send(withOutlook(1, 96));

        List<SpecificRecord> unread = driver.send(
                Trigger.newBuilder(withOutlook(2, 48)).setState(null).build());
        List<SpecificRecord> readAgain =
                driver.send(trigger(3, 1, TriggerReason.GATE_CLOSURE).build());

        assertThat(unread)
                .singleElement()
                .isInstanceOfSatisfying(
                        Ladder.class, ladder -> assertThat(ladder.getSteps()).isEmpty());
        assertThat(TestRecords.ofType(readAgain, Plan.class).get(0).getSteps()).hasSize(48);
    }

    @Test
    void anAssetWhoseOutlookHasRunOutLeavesItsPool() {
        driver.send(withOutlook(1, 8));

        assertThat(driver.send(trigger(2, 120, TriggerReason.GATE_CLOSURE).build()))
                .singleElement()
                .isInstanceOfSatisfying(
                        Ladder.class, ladder -> assertThat(ladder.getSteps()).isEmpty());
    }

    @Test
    void anOverrideThatWouldLeaveTheBandEndsWithOneAlarm() {
        PlantModel model = asset.model();
        var standStill = new Directive(
                DirectiveKind.OVERRIDE,
                START,
                "ann",
                START.plusSeconds(3_600),
                null,
                List.of(new DirectedStep(START, Map.of(), 0.0)));
        AssetState atTheEdge = state(START, model.bands().at(START).limit(model.driftsTowards()));
        Trigger.Builder overridden =
                Trigger.newBuilder(withOutlook(1, 96)).setDirective(standStill).setState(atTheEdge);

        List<SpecificRecord> sent = new ArrayList<>(driver.send(overridden.build()));
        sent.addAll(driver.send(overridden.setSequence(2).build()));

        assertThat(TestRecords.ofType(sent, Alarm.class))
                .filteredOn(alarm -> alarm.getKind() == AlarmKind.DIRECTIVE_ENDED)
                .singleElement()
                .satisfies(alarm -> assertThat(alarm.getMessage())
                        .contains("override by ann", "the " + model.gauge().noun() + " would reach"));
        assertThat(TestRecords.ofType(sent, Ladder.class))
                .hasSize(2)
                .allMatch(ladder -> ladder.getSteps().isEmpty());
    }

    private Trigger withOutlook(long sequence, int steps) {
        Outlook outlook = new KnownHorizon(fleet, asset, DATA, TestScenarios.FIRST_QUARTER, steps).outlook(null);
        return trigger(sequence, 0, TriggerReason.NEW_FORECAST)
                .setOutlook(outlook)
                .build();
    }

    private Trigger.Builder trigger(long sequence, int minutes, TriggerReason reason) {
        Instant time = START.plusSeconds(60L * minutes);
        Band band = asset.model().bands().at(time);
        return Trigger.newBuilder()
                .setId("t" + sequence)
                .setAssetId(asset.id())
                .setSequence(sequence)
                .setTime(time)
                .setReasons(List.of(reason))
                .setMode(AssetMode.AUTO)
                .setState(state(time, (band.low() + band.high()) / 2));
    }

    private AssetState state(Instant time, double reading) {
        List<PumpStatus> off = asset.model().actuators().stream()
                .map(actuator -> new PumpStatus(actuator.id(), ActuatorMode.OFF, null, true))
                .toList();
        return new AssetState(time, reading, null, off, false, 1.0, Map.of());
    }
}
