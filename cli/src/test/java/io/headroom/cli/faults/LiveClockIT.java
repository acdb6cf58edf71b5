package io.headroom.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.cli.testing.TestBroker;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.engine.internal.clock.LiveClock;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.plc.ManualClock;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveClockIT {
    @Test
    void aClockThatStartedRightSendsNoTickDuringAJumpOfAYearAndResumesAfterIt(@TempDir Path dir) {
        var machineClock = new ManualClock(PipelineRig.START);
        try (var broker = TestBroker.start(dir);
                var clock = new LiveClock(
                        FleetSource.fixed(TestFleets.read(TestFleets.smallPool())), broker.kafka(), machineClock)) {
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> !broker.read(Topic.CLOCK, Tick.class).isEmpty());
            machineClock.set(PipelineRig.START.plus(Duration.ofDays(365)));
            await().atMost(Duration.ofMinutes(1)).until(() -> !clock.isRunning());
            machineClock.set(PipelineRig.START.plusSeconds(60));

            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() -> assertThat(broker.read(Topic.CLOCK, Tick.class))
                            .extracting(Tick::getTime)
                            .containsOnly(PipelineRig.START, PipelineRig.START.plusSeconds(60)));
        }
    }
}
