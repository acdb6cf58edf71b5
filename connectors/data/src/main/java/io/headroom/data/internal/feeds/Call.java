package io.headroom.data.internal.feeds;

import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.function.Consumer;

/**
 * A request to a feed for the data of one window of time.
 *
 * @param to the end of the window, exclusive
 * @param spent called whenever a rate limiter has changed, so that its state can be stored
 */
record Call(Instant from, Instant to, InstantSource clock, Consumer<Budget> spent) {
    Instant now() {
        return clock.instant().truncatedTo(ChronoUnit.MILLIS);
    }
}
