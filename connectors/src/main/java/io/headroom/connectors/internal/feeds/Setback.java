package io.headroom.connectors.internal.feeds;

import java.time.Instant;

/** A request that gave nothing. Its words never hold a key. */
final class Setback extends Exception {
    private static final long serialVersionUID = 1L;

    /** A wait is for our own rate limit, and no fault. */
    enum Kind {
        WAIT,
        TOO_LONG,
        FAULT
    }

    final Kind kind;

    /** The earliest time to ask again. */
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
