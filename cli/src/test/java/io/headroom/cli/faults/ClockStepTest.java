package io.headroom.cli.faults;
import io.headroom.schemas.Baseline;
import io.headroom.cli.testing.Rig;
import io.headroom.schemas.Phase;
import org.junit.jupiter.api.Test;
import io.headroom.cli.testing.Samples;
import org.junit.jupiter.params.provider.ValueSource;
import io.headroom.domain.internal.fleet.LiveRoster;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.Tick;
import org.junit.jupiter.params.ParameterizedTest;
import io.headroom.schemas.Command;
import static org.assertj.core.api.Assertions.assertThat;

class ClockStepTest {
    private final Rig rig = Rig.live(LiveRoster.fixed(Samples.roster(Samples.smallPool()))).withBid();

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 3, 12})
    void setpointsAreFollowedAgainWhenEveryClockIsSetBack(double minutes) {
        rig.at(58);
        rig.setpoint(1, -300);
        long sequence = rig.commands().get("s01").getSequence();

        rig.at(58 - minutes);
        rig.at(58.05 - minutes);

        assertThat(Samples.only(rig.setpoint(1, -1_000), Baseline.class)).singleElement().satisfies(baseline -> {
            assertThat(baseline.getAbsent()).isEmpty();
            assertThat(baseline.getSharesKw().values().stream().mapToDouble(kw -> kw).sum()).isBetween(-1_100.0, -900.0);
        });
        assertThat(rig.commands().get("s01").getSequence()).isGreaterThan(sequence);
        assertThat(rig.alarms(AlarmKind.SETPOINT_REFUSED)).isEmpty();
    }

    @Test void aTickThatComesLateSetsNothingBack() {
        rig.at(58);

        for (Phase phase : Phase.values()) {
            assertThat(rig.send(new Tick(Rig.POOL, Rig.START.plusSeconds(46 * 60), phase, 0L, false))).noneMatch(record -> record instanceof Trigger || record instanceof Command);
        }
        assertThat(Samples.only(rig.setpoint(1, -1_000), Command.class)).isNotEmpty();
    }

    @Test void aDispatcherThatHasStartedRepeatsEveryCommandOnce() {
        Rig fresh = Rig.live(LiveRoster.fixed(rig.roster));
        fresh.at(0);

        assertThat(Samples.only(fresh.at(0.2), Command.class)).hasSize(12);
        assertThat(Samples.only(fresh.at(0.4), Command.class)).isEmpty();
    }
}
