package io.headroom.data.internal.feeds;

import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.function.Consumer;

/**
 * A request to a feed for the data of one window of time.
 *
 * @param to the end of the window, exclusive
 * @param saveLimiter called whenever a rate limiter has changed, so that its state can be stored
 */
record FetchRequest(Instant from, Instant to, InstantSource clock, Consumer<RateLimiter> saveLimiter) {
    Instant now() {
        return clock.instant().truncatedTo(ChronoUnit.MILLIS);
    }
}
