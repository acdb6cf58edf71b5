package io.headroom.worker.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.engine.internal.stage.Letter;
import io.headroom.schemas.Activation;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Tick;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class BacklogTest {
    private static final long NOW_MS = 1_000_000;

    private final Backlog backlog = new Backlog();

    @Test
    void ofWhatHasWaitedOnlyTheLastTickAndSetpointAreActedOn() throws InterruptedException {
        for (int ageS = 60; ageS >= 20; ageS -= 20) {
            assertThat(backlog.admit(setpoint(ageS), NOW_MS)).isEmpty();
            assertThat(backlog.admit(tick(ageS), NOW_MS)).isEmpty();
        }
        Thread.sleep(400);

        assertThat(backlog.due())
                .extracting(Backlog.Work::record)
                .containsExactly(tick(20).record(), setpoint(20).record());
        assertThat(backlog.due()).isEmpty();
    }

    @Test
    void aFreshSetpointWaitsForNothingAndReplacesALateOne() {
        backlog.admit(setpoint(30), NOW_MS);
        backlog.admit(tick(10), NOW_MS);

        assertThat(backlog.admit(setpoint(0), NOW_MS))
                .extracting(Backlog.Work::record)
                .containsExactly(tick(10).record(), setpoint(0).record());
    }

    @Test
    void factsAreNeverHeld() {
        Backlog.Work bids = work(new BidMessage("p", LocalDate.EPOCH, 1, Instant.EPOCH, List.of()), 60);

        assertThat(backlog.admit(bids, NOW_MS)).containsExactly(bids);
    }

    private static Backlog.Work tick(int ageS) {
        return work(new Tick("p", Instant.ofEpochSecond(100 - ageS), Phase.DISPATCH, 0L, false), ageS);
    }

    private static Backlog.Work setpoint(int ageS) {
        return work(new Activation("p", Instant.ofEpochSecond(100 - ageS), 1.0), ageS);
    }

    private static Backlog.Work work(SpecificRecord record, int ageS) {
        return new Backlog.Work("p", Letter.of(record), record, NOW_MS - 1000L * ageS);
    }
}
