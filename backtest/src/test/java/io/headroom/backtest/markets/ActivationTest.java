package io.headroom.backtest.markets;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.engine.testing.TestRecords;
import io.headroom.plant.ActuatorMode;
import io.headroom.schemas.Activation;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Command;
import io.headroom.schemas.Delivery;
import io.headroom.schemas.Phase;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Tick;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ActivationTest {
    @Test
    void aRampIsFollowedEveryFourSecondsWithoutHunting() {
        PipelineRig rig = PipelineRig.inMemory().advanceToFirstBid();
        int before = rig.log.size();
        for (int cycle = 1; cycle <= 75; cycle++) {
            double askedKw = Math.min(1_000, 20.0 * cycle) - (cycle > 50 ? 5 * (cycle % 2) : 0);
            List<SpecificRecord> sent = rig.sendSetpoint(4.0 * cycle, -askedKw);
            // One pump takes about 90 kW.
            assertThat(rig.commandedKw()).as("cycle %d", cycle).isBetween(askedKw - 25, askedKw + 95);
            assertThat(cycle <= 51 || TestRecords.ofType(sent, Command.class).isEmpty())
                    .as("still in cycle %d", cycle)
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
    void startedPumpsFinishTheirRunTimeAndThenReturnToThePlan() {
        PipelineRig rig = PipelineRig.inMemory().advanceToFirstBid();
        rig.sendSetpoint(1, -1_000);
        rig.sendSetpoint(30, 0);
        rig.advanceTo(59);
        assertThat(rig.commandedKw()).isGreaterThan(1_000);
        assertThat(rig.commands().values())
                .allSatisfy(command -> assertThat(command.getAfrrKw()).isZero());
        rig.advanceTo(60);
        rig.advanceTo(61);
        assertThat(rig.commandedKw()).isZero();
    }

    @Test
    void theBaselineStaysPutAndDeliveryIsMeasuredAgainstIt() {
        PipelineRig rig = PipelineRig.inMemory().advanceToFirstBid();
        rig.advanceTo(59);
        rig.sendSetpoint(1, -1_000);
        List<SpecificRecord> sent = rig.advanceTo(60);
        assertThat(TestRecords.ofType(sent, Baseline.class))
                .singleElement()
                .satisfies(baseline -> assertThat(baseline.getBaselineKw()).isZero());
        assertThat(TestRecords.ofType(sent, Delivery.class))
                .singleElement()
                .satisfies(delivery -> assertThat(delivery.getDeliveredKw()).isBetween(-1_060.0, -1_000.0));
    }

    @ParameterizedTest
    @CsvSource({"true,PUMP_FAULT", "false,NOT_FOLLOWING"})
    void othersTakeOverFromAMemberThatFailsOrLags(boolean saysSo, AlarmKind alarm) {
        PipelineRig rig = PipelineRig.inMemory().advanceToFirstBid();
        rig.sendSetpoint(1, -1_000);
        String failing = rig.commands().values().stream()
                .max(Comparator.comparingDouble(Command::getPowerKw))
                .orElseThrow()
                .getAssetId();
        rig.tamper(
                failing,
                reading -> reading.setPowerKw(0.0)
                        .setPumps(Stream.of("1", "2")
                                .map(id -> new PumpStatus(id, ActuatorMode.OFF, null, !saysSo))
                                .toList()));
        assertThat(rig.commandedKw()).isLessThan(900);
        rig.advanceTo(46.25);
        assertThat(rig.commandedKw()).isBetween(990.0, 1_100.0);
        assertThat(rig.alarms(alarm)).extracting(Alarm::getSubject).containsExactly(failing);
    }

    @Test
    void aSetpointAboveTheBidIsCapped() {
        PipelineRig rig = PipelineRig.inMemory().advanceToFirstBid();
        assertThat(TestRecords.ofType(rig.sendSetpoint(1, -5_000), Baseline.class))
                .extracting(Baseline::getSetpointKw)
                .containsExactly(-1_000.0);
        assertThat(rig.commandedKw()).isBetween(990.0, 1_100.0);
        assertThat(rig.alarms(AlarmKind.SETPOINT_CAPPED)).hasSize(1);
    }

    @Test
    void aSetpointWithNoBidMovesNothing() {
        PipelineRig rig = PipelineRig.inMemory().advanceToFirstBid();
        assertThat(rig.sendSetpoint(1, 1_000)).singleElement().isInstanceOf(Alarm.class);
    }

    @ParameterizedTest
    @CsvSource({"p,-600,-1000,dated", "p,600,-1000,dated", "p,1,NaN,not a number", "other,1,-1000,no such pool"})
    void aSenselessSetpointIsRefused(String pool, int seconds, double kw, String cause) {
        PipelineRig rig = PipelineRig.inMemory().advanceToFirstBid();
        assertThat(rig.send(new Activation(pool, rig.now().plusSeconds(seconds), kw)))
                .singleElement()
                .isInstanceOfSatisfying(Alarm.class, alarm -> {
                    assertThat(alarm.getKind()).isEqualTo(AlarmKind.SETPOINT_REFUSED);
                    assertThat(alarm.getMessage()).contains(cause);
                });
    }

    @Test
    void repeatsAndLateRecordsChangeNothing() {
        PipelineRig rig = PipelineRig.inMemory().advanceToFirstBid();
        List<SpecificRecord> history = List.copyOf(rig.log);
        rig.sendSetpoint(8, -1_000);
        assertThat(rig.sendSetpoint(8, -1_000)).isEmpty();
        assertThat(rig.sendSetpoint(4, 0)).isEmpty();
        assertThat(rig.send(history.toArray(SpecificRecord[]::new))).isEmpty();
        assertThat(rig.send(new Tick(PipelineRig.POOL, PipelineRig.START, Phase.DISPATCH, -1L, true)))
                .isEmpty();
    }

    @Test
    void aSilentTsoReturnsThePoolToItsPlan() {
        PipelineRig rig = PipelineRig.inMemory().advanceToFirstBid();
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
        PipelineRig activated = PipelineRig.inMemory(shared).advanceToFirstBid();
        activated.sendSetpoint(1, -1_000);
        assertThat(activated.commandedKw()).isBetween(990.0, 1_100.0);
        assertThat(westKw(activated)).isBetween(70.0, 200.0);

        PipelineRig storm = PipelineRig.inMemory(shared);
        storm.send(storm.runoffForecast(2));
        storm.advanceTo(0);
        assertThat(westKw(storm)).isBetween(150.0, 200.0);
        assertThat(storm.commands().values())
                .extracting(Command::getReason)
                .contains("the shared grid connection is full");
    }

    private static double westKw(PipelineRig rig) {
        return Stream.of("s01", "s02", "s03")
                .mapToDouble(id -> rig.commands().get(id).getPowerKw())
                .sum();
    }
}
