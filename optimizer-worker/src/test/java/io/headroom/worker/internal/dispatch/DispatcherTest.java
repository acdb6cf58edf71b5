package io.headroom.worker.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Activation;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Command;
import io.headroom.settings.testing.PoolRig;
import io.headroom.worker.testing.WorkerRigs;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Follows setpoints on ladders from the real planner, for a pool that has bid 1 MW downward. */
@ParameterizedClass
@EnumSource(Mode.class)
class DispatcherTest {

    private final Mode mode;

    DispatcherTest(Mode mode) {
        this.mode = mode;
    }

    @Test
    void aRampIsFollowedEveryFourSecondsWithoutHunting() {
        PoolRig rig = WorkerRigs.replayed(mode).advanceToFirstBid();
        int before = rig.log.size();
        for (int cycle = 1; cycle <= 75; cycle++) {
            double requestedKw = Math.min(1_000, 20.0 * cycle) - (cycle > 50 ? 5 * (cycle % 2) : 0);
            List<SpecificRecord> sent = rig.sendSetpoint(4.0 * cycle, -requestedKw);
            // One pump takes about 90 kW.
            assertThat(rig.commandedKw()).as("cycle %d", cycle).isBetween(requestedKw - 25, requestedKw + 95);
            assertThat(cycle <= 51 || TestRecords.ofType(sent, Command.class).isEmpty())
                    .as("no new command in cycle %d", cycle)
                    .isTrue();
        }
        Map<String, List<Command>> byAsset =
                TestRecords.ofType(rig.log.subList(before, rig.log.size()), Command.class).stream()
                        .collect(Collectors.groupingBy(Command::getAssetId));
        byAsset.values()
                .forEach(commands ->
                        assertThat(commands).extracting(Command::getPowerKw).isSorted());
    }

    @Test
    void aSetpointAboveTheBidIsCapped() {
        PoolRig rig = WorkerRigs.replayed(mode).advanceToFirstBid();
        assertThat(TestRecords.ofType(rig.sendSetpoint(1, -5_000), Baseline.class))
                .extracting(Baseline::getSetpointKw)
                .containsExactly(-1_000.0);
        assertThat(rig.commandedKw()).isBetween(990.0, 1_100.0);
        assertThat(rig.alarms(AlarmKind.SETPOINT_CAPPED)).hasSize(1);
    }

    @Test
    void aSetpointWithNoBidMovesNothing() {
        PoolRig rig = WorkerRigs.replayed(mode).advanceToFirstBid();
        assertThat(rig.sendSetpoint(1, 1_000)).singleElement().isInstanceOf(Alarm.class);
    }

    @ParameterizedTest
    @CsvSource({"p,-600,-1000,dated", "p,600,-1000,dated", "p,1,NaN,not a number", "other,1,-1000,no such pool"})
    void anInvalidSetpointIsRefused(String pool, int seconds, double kw, String cause) {
        PoolRig rig = WorkerRigs.replayed(mode).advanceToFirstBid();
        assertThat(rig.send(new Activation(pool, rig.now().plusSeconds(seconds), kw)))
                .singleElement()
                .isInstanceOfSatisfying(Alarm.class, alarm -> {
                    assertThat(alarm.getKind()).isEqualTo(AlarmKind.SETPOINT_REFUSED);
                    assertThat(alarm.getMessage()).contains(cause);
                });
    }

    @Test
    void aSilentTsoReturnsThePoolToItsPlan() {
        PoolRig rig = WorkerRigs.replayed(mode).advanceToFirstBid();
        rig.sendSetpoint(1, -1_000);
        assertThat(TestRecords.ofType(rig.advanceTo(46), Baseline.class)).isEmpty();
        assertThat(TestRecords.ofType(rig.advanceTo(47), Baseline.class))
                .extracting(Baseline::getSetpointKw)
                .containsExactly(0.0);
        assertThat(rig.alarms(AlarmKind.TSO_SILENT)).hasSize(1);
        rig.advanceTo(61);
        assertThat(rig.commandedKw()).isZero();
    }

    @Test
    void aSharedConnectionCapsPlansAndActivationsAlike() {
        String[] shared = {
            "connections=[{id: west, limit_kw: 200}]",
            "assets.s01.connection=west",
            "assets.s02.connection=west",
            "assets.s03.connection=west"
        };
        PoolRig activated = WorkerRigs.replayed(mode, shared).advanceToFirstBid();
        activated.sendSetpoint(1, -1_000);
        assertThat(activated.commandedKw()).isBetween(990.0, 1_100.0);
        assertThat(westKw(activated)).isBetween(70.0, 200.0);

        PoolRig storm = WorkerRigs.replayed(mode, shared);
        storm.send(storm.runoffForecast(2));
        storm.advanceTo(0);
        assertThat(westKw(storm)).isBetween(150.0, 200.0);
        assertThat(storm.commands().values())
                .extracting(Command::getReason)
                .contains("the shared grid connection is full");
    }

    @Test
    void anAlarmsFlagIsGoneWhenItsCauseIsAndTheNextCauseAlarmsAgain() {
        PoolRig rig = WorkerRigs.replayed(mode).advanceToFirstBid();
        rig.sendSetpoint(1, -5_000);
        rig.sendSetpoint(5, -4_000);
        assertThat(rig.storedRows("dispatcher")).containsKey("Mark/capped");
        assertThat(rig.alarms(AlarmKind.SETPOINT_CAPPED)).hasSize(1);

        rig.sendSetpoint(9, -1_000);
        assertThat(rig.storedRows("dispatcher")).doesNotContainKey("Mark/capped");

        rig.sendSetpoint(13, -5_000);
        assertThat(rig.alarms(AlarmKind.SETPOINT_CAPPED)).hasSize(2);
    }

    @Test
    void aLiveDispatcherRepeatsItsBaselineEveryTenSeconds() {
        PoolRig rig = WorkerRigs.live(mode);
        Baseline first = TestRecords.ofType(rig.advanceTo(0), Baseline.class).get(0);

        assertThat(TestRecords.ofType(rig.advanceTo(0.15), Baseline.class)).isEmpty();
        assertThat(TestRecords.ofType(rig.advanceTo(0.2), Baseline.class)).containsExactly(first);
    }

    @Test
    void theStoredNamesAreThoseOfTheRelease() {
        PoolRig rig = WorkerRigs.live(mode).advanceToFirstBid();
        rig.sendSetpoint(1, -1_000);
        rig.advanceTo(47);

        assertThat(rig.storedRows("dispatcher"))
                .containsKeys(
                        "Mark/clock",
                        "Mark/acted",
                        "Mark/due",
                        "Mark/pulse",
                        "Mark/silent",
                        "Baseline/last",
                        "Activation/latest",
                        "Command/s01",
                        "Lineup/s01",
                        "Ladder/s01");
    }

    private static double westKw(PoolRig rig) {
        return Stream.of("s01", "s02", "s03")
                .mapToDouble(id -> rig.commands().get(id).getPowerKw())
                .sum();
    }
}
