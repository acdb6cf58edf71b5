package io.headroom.connectors.internal.feeds;

import io.headroom.schemas.internal.state.RequestLog;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A service's rate limits, and any ban that it has imposed. Feeds that share a limit share one of these. */
final class Budget {
    /** At most so many requests in any such period. */
    record Limit(int requests, Duration period) {}

    final String id;

    private final List<Limit> limits;
    private final Deque<Instant> spent = new ArrayDeque<>();
    private Instant bannedUntil = Instant.EPOCH;

    Budget(String id, Limit... limits) {
        this.id = id;
        this.limits = List.of(limits);
    }

    /** Counts a request, or says from when one may be made. */
    synchronized Optional<Instant> spend(Instant now) {
        Duration longest = limits.stream()
                .map(Limit::period)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        spent.removeIf(time -> !time.plus(longest).isAfter(now) || time.isAfter(now.plus(longest)));
        List<Instant> times = List.copyOf(spent);
        Instant free = Stream.concat(
                        Stream.of(bannedUntil),
                        limits.stream()
                                .filter(limit -> times.size() >= limit.requests)
                                .map(limit ->
                                        times.get(times.size() - limit.requests).plus(limit.period)))
                .max(Comparator.naturalOrder())
                .orElseThrow();
        if (free.isAfter(now)) {
            return Optional.of(free);
        }
        spent.add(now);
        return Optional.empty();
    }

    synchronized void ban(Instant until) {
        bannedUntil = until;
    }

    synchronized RequestLog stored() {
        return new RequestLog(List.copyOf(spent), bannedUntil);
    }

    synchronized void restore(RequestLog log) {
        spent.addAll(log.getTimes());
        bannedUntil = log.getBannedUntil();
    }
}
