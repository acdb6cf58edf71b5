package io.headroom.connectors.internal.feeds;

import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.function.Consumer;

/**
 * One window that a feed is asked for.
 *
 * @param to exclusive
 * @param spent told of each budget that is used, so that it can be stored
 */
record Call(Instant from, Instant to, InstantSource clock, Consumer<Budget> spent) {
    Instant now() {
        return clock.instant().truncatedTo(ChronoUnit.MILLIS);
    }
}
