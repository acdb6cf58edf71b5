package io.headroom.data.internal.feeds;

import java.time.Instant;

/** A request that failed or could not be made. The message never contains a key. */
final class Setback extends Exception {
    private static final long serialVersionUID = 1L;

    /** The cause. {@link #WAIT} means that Headroom's own rate limiter held the request back, which is no fault. */
    enum Kind {
        WAIT,
        TOO_LONG,
        FAULT
    }

    final Kind kind;

    /** The earliest time at which to try again. */
    final Instant until;

    Setback(Kind kind, String words, Instant until) {
        super(words, null, false, false);
        this.kind = kind;
        this.until = until;
    }

    static Setback fault(String words) {
        return new Setback(Kind.FAULT, words, Instant.EPOCH);
    }
}
