package io.headroom.data.internal.feeds;

import java.time.Instant;

/** A request that failed or could not be made. The message never contains a key. */
final class FetchFailure extends Exception {
    private static final long serialVersionUID = 1L;

    /**
     * The cause. {@link #RATE_LIMITED} means that Headroom's own rate limiter held the request back, which is no fault.
     */
    enum Kind {
        RATE_LIMITED,
        WINDOW_TOO_LONG,
        FAULT
    }

    final Kind kind;

    /** The earliest time at which to try again. */
    final Instant retryAt;

    FetchFailure(Kind kind, String message, Instant retryAt) {
        super(message, null, false, false);
        this.kind = kind;
        this.retryAt = retryAt;
    }

    static FetchFailure fault(String message) {
        return new FetchFailure(Kind.FAULT, message, Instant.EPOCH);
    }
}
