package io.headroom.backtest.markets;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.testing.TestRecords;
import io.headroom.plant.ActuatorMode;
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
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Activations whose outcome takes the detector or the ledger as well as the dispatcher. */
@ParameterizedClass
@EnumSource(Mode.class)
class ActivationIT {
    private final Mode mode;

    ActivationIT(Mode mode) {
        this.mode = mode;
    }

    @Test
    void startedPumpsFinishTheirRunTimeAndThenReturnToThePlan() {
        PipelineRig rig = PipelineRig.replayed(mode).advanceToFirstBid();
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
        PipelineRig rig = PipelineRig.replayed(mode).advanceToFirstBid();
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
    void othersTakeOverFromAMemberThatFailsOrLags(boolean reportsFault, AlarmKind alarm) {
        PipelineRig rig = PipelineRig.replayed(mode).advanceToFirstBid();
        rig.sendSetpoint(1, -1_000);
        String failing = rig.commands().values().stream()
                .max(Comparator.comparingDouble(Command::getPowerKw))
                .orElseThrow()
                .getAssetId();
        rig.tamper(
                failing,
                reading -> reading.setPowerKw(0.0)
                        .setPumps(Stream.of("1", "2")
                                .map(id -> new PumpStatus(id, ActuatorMode.OFF, null, !reportsFault))
                                .toList()));
        assertThat(rig.commandedKw()).isLessThan(900);
        rig.advanceTo(46.25);
        assertThat(rig.commandedKw()).isBetween(990.0, 1_100.0);
        assertThat(rig.alarms(alarm)).extracting(Alarm::getSubject).containsExactly(failing);
    }

    @Test
    void repeatsAndLateRecordsChangeNothing() {
        PipelineRig rig = PipelineRig.replayed(mode).advanceToFirstBid();
        List<SpecificRecord> history = List.copyOf(rig.log);
        rig.sendSetpoint(8, -1_000);
        assertThat(rig.sendSetpoint(8, -1_000)).isEmpty();
        assertThat(rig.sendSetpoint(4, 0)).isEmpty();
        assertThat(rig.send(history.toArray(SpecificRecord[]::new))).isEmpty();
        assertThat(rig.send(new Tick(PipelineRig.POOL, PipelineRig.START, Phase.DISPATCH, -1L, true)))
                .isEmpty();
    }
}
