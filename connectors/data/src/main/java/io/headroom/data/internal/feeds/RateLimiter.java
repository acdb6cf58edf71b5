package io.headroom.data.internal.feeds;

import io.headroom.schemas.internal.state.RequestLog;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Enforces a service's rate limits, and any ban that the service has imposed. Feeds that fall under the same limit
 * share one instance.
 */
final class RateLimiter {
    /** Allows at most this many requests in any period of this length. */
    record Limit(int requests, Duration period) {}

    final String id;

    private final List<Limit> limits;
    private final Deque<Instant> requestTimes = new ArrayDeque<>();
    private Instant bannedUntil = Instant.EPOCH;

    RateLimiter(String id, Limit... limits) {
        this.id = id;
        this.limits = List.of(limits);
    }

    /**
     * Counts a request and returns empty if the limits allow one now. Otherwise it counts nothing, and returns the
     * earliest time at which they will.
     */
    synchronized Optional<Instant> acquireOrRetryAt(Instant now) {
        Duration longest = limits.stream()
                .map(Limit::period)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        requestTimes.removeIf(time -> !time.plus(longest).isAfter(now) || time.isAfter(now.plus(longest)));
        List<Instant> times = List.copyOf(requestTimes);
        Instant allowedAt = Stream.concat(
                        Stream.of(bannedUntil),
                        limits.stream()
                                .filter(limit -> times.size() >= limit.requests)
                                .map(limit ->
                                        times.get(times.size() - limit.requests).plus(limit.period)))
                .max(Comparator.naturalOrder())
                .orElseThrow();
        if (allowedAt.isAfter(now)) {
            return Optional.of(allowedAt);
        }
        requestTimes.add(now);
        return Optional.empty();
    }

    synchronized void banUntil(Instant until) {
        bannedUntil = until;
    }

    synchronized RequestLog toRequestLog() {
        return new RequestLog(List.copyOf(requestTimes), bannedUntil);
    }

    synchronized void restore(RequestLog log) {
        requestTimes.addAll(log.getTimes());
        bannedUntil = log.getBannedUntil();
    }
}
