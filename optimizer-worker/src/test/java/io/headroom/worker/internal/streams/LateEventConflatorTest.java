package io.headroom.worker.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.schemas.Activation;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Tick;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class LateEventConflatorTest {
    private static final long NOW_MS = 1_000_000;

    private final LateEventConflator conflator = new LateEventConflator();

    @Test
    void onlyTheLastTickAndSetpointOfABacklogAreReleased() throws InterruptedException {
        for (int ageS = 60; ageS >= 20; ageS -= 20) {
            assertThat(conflator.admit(setpoint(ageS), NOW_MS)).isEmpty();
            assertThat(conflator.admit(tick(ageS), NOW_MS)).isEmpty();
        }
        Thread.sleep(400);

        assertThat(conflator.releaseIfCaughtUp())
                .extracting(LateEventConflator.KeyedEvent::record)
                .containsExactly(tick(20).record(), setpoint(20).record());
        assertThat(conflator.releaseIfCaughtUp()).isEmpty();
    }

    @Test
    void aFreshSetpointWaitsForNothingAndReplacesALateOne() {
        conflator.admit(setpoint(30), NOW_MS);
        conflator.admit(tick(10), NOW_MS);

        assertThat(conflator.admit(setpoint(0), NOW_MS))
                .extracting(LateEventConflator.KeyedEvent::record)
                .containsExactly(tick(10).record(), setpoint(0).record());
    }

    @Test
    void otherRecordsAreNeverHeld() {
        LateEventConflator.KeyedEvent bids =
                event(new BidMessage("p", LocalDate.EPOCH, 1, Instant.EPOCH, List.of()), 60);

        assertThat(conflator.admit(bids, NOW_MS)).containsExactly(bids);
    }

    private static LateEventConflator.KeyedEvent tick(int ageS) {
        return event(new Tick("p", Instant.ofEpochSecond(100 - ageS), Phase.DISPATCH, 0L, false), ageS);
    }

    private static LateEventConflator.KeyedEvent setpoint(int ageS) {
        return event(new Activation("p", Instant.ofEpochSecond(100 - ageS), 1.0), ageS);
    }

    private static LateEventConflator.KeyedEvent event(SpecificRecord record, int ageS) {
        return new LateEventConflator.KeyedEvent("p", RawRecord.of(record), record, NOW_MS - 1000L * ageS);
    }
}
