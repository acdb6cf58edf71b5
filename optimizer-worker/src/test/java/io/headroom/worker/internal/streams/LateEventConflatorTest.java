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

    private final LateEventConflator lateEventConflator = new LateEventConflator();

    @Test
    void ofWhatHasWaitedOnlyTheLastTickAndSetpointAreActedOn() throws InterruptedException {
        for (int ageS = 60; ageS >= 20; ageS -= 20) {
            assertThat(lateEventConflator.admit(setpoint(ageS), NOW_MS)).isEmpty();
            assertThat(lateEventConflator.admit(tick(ageS), NOW_MS)).isEmpty();
        }
        Thread.sleep(400);

        assertThat(lateEventConflator.releaseIfCaughtUp())
                .extracting(LateEventConflator.KeyedEvent::record)
                .containsExactly(tick(20).record(), setpoint(20).record());
        assertThat(lateEventConflator.releaseIfCaughtUp()).isEmpty();
    }

    @Test
    void aFreshSetpointWaitsForNothingAndReplacesALateOne() {
        lateEventConflator.admit(setpoint(30), NOW_MS);
        lateEventConflator.admit(tick(10), NOW_MS);

        assertThat(lateEventConflator.admit(setpoint(0), NOW_MS))
                .extracting(LateEventConflator.KeyedEvent::record)
                .containsExactly(tick(10).record(), setpoint(0).record());
    }

    @Test
    void factsAreNeverHeld() {
        LateEventConflator.KeyedEvent bids =
                work(new BidMessage("p", LocalDate.EPOCH, 1, Instant.EPOCH, List.of()), 60);

        assertThat(lateEventConflator.admit(bids, NOW_MS)).containsExactly(bids);
    }

    private static LateEventConflator.KeyedEvent tick(int ageS) {
        return work(new Tick("p", Instant.ofEpochSecond(100 - ageS), Phase.DISPATCH, 0L, false), ageS);
    }

    private static LateEventConflator.KeyedEvent setpoint(int ageS) {
        return work(new Activation("p", Instant.ofEpochSecond(100 - ageS), 1.0), ageS);
    }

    private static LateEventConflator.KeyedEvent work(SpecificRecord record, int ageS) {
        return new LateEventConflator.KeyedEvent("p", RawRecord.of(record), record, NOW_MS - 1000L * ageS);
    }
}
