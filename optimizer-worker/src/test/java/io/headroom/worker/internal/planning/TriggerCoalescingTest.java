package io.headroom.worker.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Plan;
import io.headroom.schemas.Trigger;
import io.headroom.settings.testing.PoolRig;
import io.headroom.worker.testing.WorkerRigs;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The planner merges the triggers that wait for it. */
@ParameterizedClass
@EnumSource(Mode.class)
class TriggerCoalescingTest {

    private final PoolRig rig;

    TriggerCoalescingTest(Mode mode) {
        rig = WorkerRigs.replayed(mode);
        rig.advanceTo(0);
    }

    @Test
    void onlyTheNewestOfWaitingTriggersIsSolved() {
        Trigger first = TestRecords.ofType(rig.log, Trigger.class).get(0);
        Trigger[] backlog = LongStream.of(1, 2, 2, 1)
                .mapToObj(later -> Trigger.newBuilder(first)
                        .setSequence(first.getSequence() + later)
                        .build())
                .toArray(Trigger[]::new);
        assertThat(TestRecords.ofType(rig.send(backlog), Plan.class))
                .singleElement()
                .extracting(Plan::getSequence)
                .isEqualTo(first.getSequence() + 2);
    }
}
