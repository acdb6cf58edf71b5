package io.headroom.jobs.internal.detect;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetEstimate;
import io.headroom.schemas.Trigger;
import io.headroom.settings.testing.PoolRig;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Checks the alarms that the state estimator raises within the detector, on readings that come once a minute. */
@ParameterizedClass
@EnumSource(Mode.class)
class SensorAlarmTest {

    private static final String ASSET = "s01";

    private final PoolRig rig;

    SensorAlarmTest(Mode mode) {
        rig = StandStillPlanner.rigWithDetector(mode);
    }

    @Test
    void aLevelThatIgnoresTheInflowIsStuckUntilItMoves() {
        // This runoff raises the level by 33 mm an hour.
        rig.send(rig.runoffForecast(1));
        for (int minute = 0; minute <= 120 && rig.alarms(AlarmKind.SENSOR_STUCK).isEmpty(); minute++) {
            rig.advanceTo(minute);
        }
        assertThat(rig.alarms(AlarmKind.SENSOR_STUCK)).hasSize(12);
        assertThat(TestRecords.ofType(rig.log, Trigger.class)).last().matches(trigger -> trigger.getState() == null);
        assertThat(rig.storedRows("detector")).containsKey("Mark/stuck/" + ASSET);

        rig.tamper(ASSET, reading -> reading.setLevelM(0.02));
        List<SpecificRecord> sent =
                rig.advanceTo(Duration.between(PoolRig.START, rig.now()).toMinutes() + 1.0);

        assertThat(TestRecords.ofType(sent, Trigger.class))
                .filteredOn(trigger -> trigger.getState() != null)
                .extracting(Trigger::getAssetId)
                .containsExactly(ASSET);
        assertThat(rig.storedRows("detector")).doesNotContainKey("Mark/stuck/" + ASSET);
    }

    @Test
    void aLevelAtRestIsNotStuck() {
        IntStream.rangeClosed(0, 120).forEach(rig::advanceTo);

        assertThat(TestRecords.ofType(rig.log, Alarm.class)).isEmpty();
        assertThat(TestRecords.ofType(rig.log, AssetEstimate.class))
                .as("an estimate for each asset and hour")
                .hasSize(24);
    }

    @Test
    void aJumpAlarmsOnceAndItsFlagIsGoneWithTheNextGoodReading() {
        rig.advanceTo(0);
        rig.tamper(ASSET, reading -> reading.setLevelM(0.05));
        rig.advanceTo(1);
        assertThat(rig.storedRows("detector")).containsKey("Mark/jump/" + ASSET);

        rig.tamper(ASSET, reading -> reading.setLevelM(0.051));
        rig.advanceTo(2);

        assertThat(rig.alarms(AlarmKind.SENSOR_JUMP))
                .extracting(Alarm::getSubject)
                .containsExactly(ASSET);
        assertThat(rig.storedRows("detector")).doesNotContainKey("Mark/jump/" + ASSET);
    }
}
