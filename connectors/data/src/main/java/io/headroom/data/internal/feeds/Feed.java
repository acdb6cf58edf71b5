package io.headroom.data.internal.feeds;

import io.headroom.data.internal.series.ImportResult;
import io.headroom.domain.internal.time.Quarters;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * One kind of data from one service, and how to poll it.
 *
 * @param primarySeries the series by which progress is measured: a gap in it holds the poller's position back, so that
 *     the gap is requested again
 * @param priority where two feeds provide the same series, the values of the feed with the higher priority are used
 * @param providedSeries the series for which the pipeline can rely on this feed
 */
public record Feed(
        String id,
        String primarySeries,
        int priority,
        Set<String> providedSeries,
        PollSchedule schedule,
        List<RateLimiter> limiters,
        Fetcher fetcher) {

    /** The priority of a feed that only forecasts. Its values are never published as observations. */
    static final int FORECAST_PRIORITY = 0;

    /** Fetches one window of data from the service. */
    interface Fetcher {
        ImportResult fetch(FetchRequest fetchRequest) throws FetchFailure;
    }

    /**
     * When a feed is polled, and which period each poll covers.
     *
     * @param interval the time between polls
     * @param maxWindow the longest period that one request may cover
     * @param initialHistory how far back the first poll begins
     * @param correctionLookback how far back every poll looks, to pick up corrections
     * @param gapTimeout how long a gap is requested again before it is given up
     * @param lookahead how far into the future a poll reaches
     * @param maxDataAge how old the newest value of a healthy feed may be
     */
    record PollSchedule(
            Duration interval,
            Duration maxWindow,
            Duration initialHistory,
            Duration correctionLookback,
            Duration gapTimeout,
            Duration lookahead,
            Duration maxDataAge) {
        /** Parses seven ISO 8601 durations, separated by spaces, in the order of the record's components. */
        static PollSchedule parse(String durations) {
            List<Duration> all =
                    Arrays.stream(durations.split(" +")).map(Duration::parse).toList();
            return new PollSchedule(all.get(0), all.get(1), all.get(2), all.get(3), all.get(4), all.get(5), all.get(6));
        }

        Duration staleAfter() {
            return interval.multipliedBy(3).plusMinutes(2);
        }
    }

    /**
     * Makes one small request, for the {@code doctor} command, and describes the data that came back.
     *
     * @throws IOException with the cause, if the feed does not work
     */
    public String probe(InstantSource clock) throws IOException {
        Instant now = Quarters.start(Quarters.of(clock.instant()));
        Instant from = now.minus(Collections.min(List.of(schedule.correctionLookback, Duration.ofDays(2))));
        try {
            ImportResult result = fetcher.fetch(new FetchRequest(
                    from,
                    Collections.min(List.of(from.plus(schedule.maxWindow), now.plus(schedule.lookahead))),
                    clock,
                    rateLimiter -> {}));
            return result.series().columns().entrySet().stream()
                    .filter(column -> column.getKey().equals(primarySeries)
                            || !result.series().has(primarySeries))
                    .map(column -> column.getKey() + " until "
                            + Quarters.start(column.getValue().endQuarter()))
                    .findFirst()
                    .orElseThrow(() -> new IOException("the service answers, but has no data"
                            + (result.noDataReason().isEmpty() ? "" : ": " + result.noDataReason())));
        } catch (FetchFailure e) {
            if (e.kind == FetchFailure.Kind.RATE_LIMITED) {
                if (e.retryAt.isBefore(clock.instant().plus(Duration.ofMinutes(2)))) {
                    return "not tried, because a running Headroom has just made a request to this service";
                }
                throw new IOException("a rate limit or a ban blocks requests until " + e.retryAt, e);
            }
            throw new IOException(e.getMessage(), e);
        }
    }
}
