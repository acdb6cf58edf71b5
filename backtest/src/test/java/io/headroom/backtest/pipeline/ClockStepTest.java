package io.headroom.backtest.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Command;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Trigger;
import io.headroom.settings.testing.TestFleets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sets a live clock back, as a time server may. */
@ParameterizedClass
@EnumSource(Mode.class)
class ClockStepTest {
    private final PipelineRig rig;

    ClockStepTest(Mode mode) {
        rig = PipelineRig.live(mode, FleetSource.fixed(TestFleets.read(TestFleets.smallPool())))
                .advanceToFirstBid();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 3, 12})
    void setpointsAreFollowedAgainWhenEveryClockIsSetBack(double minutes) {
        rig.advanceTo(58);
        rig.sendSetpoint(1, -300);
        long sequence = rig.commands().get("s01").getSequence();

        rig.advanceTo(58 - minutes);
        rig.advanceTo(58.05 - minutes);

        assertThat(TestRecords.ofType(rig.sendSetpoint(1, -1_000), Baseline.class))
                .singleElement()
                .satisfies(baseline -> {
                    assertThat(baseline.getAbsent()).isEmpty();
                    assertThat(baseline.getSharesKw().values().stream()
                                    .mapToDouble(kw -> kw)
                                    .sum())
                            .isBetween(-1_100.0, -900.0);
                });
        assertThat(rig.commands().get("s01").getSequence()).isGreaterThan(sequence);
        assertThat(rig.alarms(AlarmKind.SETPOINT_REFUSED)).isEmpty();
    }

    @Test
    void aSmallStepBackIsWaitedOut() {
        rig.advanceTo(58);

        for (Phase phase : Phase.values()) {
            assertThat(rig.send(new Tick(PipelineRig.POOL, rig.now().minusSeconds(3), phase, 0L, false)))
                    .noneMatch(record -> record instanceof Trigger || record instanceof Command);
        }
        assertThat(TestRecords.ofType(rig.sendSetpoint(1, -1_000), Command.class))
                .isNotEmpty();
    }
}
