package io.headroom.worker.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Command;
import io.headroom.settings.testing.PoolRig;
import io.headroom.worker.testing.WorkerRigs;
import org.junit.jupiter.api.Test;

/**
 * A dispatcher notices a restart by having been opened anew. So this is the one behaviour that is meant to depend on
 * how long its handler lives.
 */
class DispatcherRestartTest {
    @Test
    void aDispatcherThatHasStartedRepeatsEveryCommandOnce() {
        PoolRig rig = WorkerRigs.live(Mode.KEPT_OPEN);
        rig.advanceTo(0);

        assertThat(TestRecords.ofType(rig.advanceTo(0.2), Command.class)).hasSize(12);
        assertThat(TestRecords.ofType(rig.advanceTo(0.4), Command.class)).isEmpty();
    }
}
