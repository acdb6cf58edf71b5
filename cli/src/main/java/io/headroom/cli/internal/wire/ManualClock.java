package io.headroom.cli.internal.wire;

import java.time.Instant;
import java.time.InstantSource;

/** A clock that moves only when it is set. */
public final class ManualClock implements InstantSource {
    private volatile Instant now;

    public ManualClock(Instant start) {
        now = start;
    }

    public void set(Instant time) {
        now = time;
    }

    @Override
    public Instant instant() {
        return now;
    }
}
