package io.headroom.data.internal.feeds;

import io.headroom.data.internal.series.Haul;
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
 * @param leads the series by which progress is measured: a gap in it holds the poller's position back, so that the gap
 *     is requested again
 * @param authority where two feeds provide the same series, the values of the feed with the higher priority are used
 * @param gives the series for which the pipeline can rely on this feed
 */
public record Feed(
        String id, String leads, int authority, Set<String> gives, Pace pace, List<Budget> budgets, Fetch fetch) {

    /** The priority of a feed that only forecasts. Its values are never published as observations. */
    static final int FORECAST = 0;

    /** Fetches one window of data from the service. */
    interface Fetch {
        Haul get(Call call) throws Setback;
    }

    /**
     * When a feed is polled, and which period each poll covers.
     *
     * @param every the time between polls
     * @param window the longest period that one request may cover
     * @param history how far back the first poll begins
     * @param recheck how far back every poll looks, to pick up corrections
     * @param patience how long a gap is requested again before it is given up
     * @param ahead how far into the future a poll reaches
     * @param lag how old the newest value of a healthy feed may be
     */
    record Pace(
            Duration every,
            Duration window,
            Duration history,
            Duration recheck,
            Duration patience,
            Duration ahead,
            Duration lag) {
        /** Parses seven ISO 8601 durations, separated by spaces, in the order of the record's components. */
        static Pace of(String durations) {
            List<Duration> all =
                    Arrays.stream(durations.split(" +")).map(Duration::parse).toList();
            return new Pace(all.get(0), all.get(1), all.get(2), all.get(3), all.get(4), all.get(5), all.get(6));
        }

        Duration staleAfter() {
            return every.multipliedBy(3).plusMinutes(2);
        }
    }

    /**
     * Makes one small request, for the {@code doctor} command, and describes the data that came back.
     *
     * @throws IOException with the cause, if the feed does not work
     */
    public String probe(InstantSource clock) throws IOException {
        Instant now = Quarters.start(Quarters.of(clock.instant()));
        Instant from = now.minus(Collections.min(List.of(pace.recheck, Duration.ofDays(2))));
        try {
            Haul haul = fetch.get(new Call(
                    from, Collections.min(List.of(from.plus(pace.window), now.plus(pace.ahead))), clock, budget -> {}));
            return haul.series().columns().entrySet().stream()
                    .filter(column ->
                            column.getKey().equals(leads) || !haul.series().has(leads))
                    .map(column -> column.getKey() + " until "
                            + Quarters.start(column.getValue().endQuarter()))
                    .findFirst()
                    .orElseThrow(() -> new IOException(
                            "it answers, but has no data" + (haul.noData().isEmpty() ? "" : ": " + haul.noData())));
        } catch (Setback e) {
            if (e.kind == Setback.Kind.WAIT) {
                if (e.until.isBefore(clock.instant().plus(Duration.ofMinutes(2)))) {
                    return "not asked, since a running Headroom has just done so";
                }
                throw new IOException("its rate limit or a ban holds until " + e.until, e);
            }
            throw new IOException(e.getMessage(), e);
        }
    }
}
