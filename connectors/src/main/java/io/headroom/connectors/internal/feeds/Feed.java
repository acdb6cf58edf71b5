package io.headroom.connectors.internal.feeds;

import io.headroom.connectors.internal.series.Haul;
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
 * One kind of data from one service.
 *
 * @param leads the series whose gaps hold the position back, so that they are asked for again
 * @param authority where two feeds give a series, the higher one's values count
 * @param gives the series that the pipeline may need from it
 */
public record Feed(
        String id, String leads, int authority, Set<String> gives, Pace pace, List<Budget> budgets, Fetch fetch) {

    /** The authority of a feed whose values are never observations. */
    static final int FORECAST = 0;

    /** Asks the service. */
    interface Fetch {
        Haul get(Call call) throws Setback;
    }

    /**
     * How a feed is polled.
     *
     * @param window the longest period for one request
     * @param history how far back the first poll begins
     * @param recheck how far back every poll looks, for corrections
     * @param patience how long a gap is asked for again
     * @param ahead how far into the future a poll reaches
     * @param lag how old the newest value of a sound feed may be
     */
    record Pace(
            Duration every,
            Duration window,
            Duration history,
            Duration recheck,
            Duration patience,
            Duration ahead,
            Duration lag) {
        /** In that order, as ISO durations. */
        static Pace of(String durations) {
            List<Duration> all =
                    Arrays.stream(durations.split(" +")).map(Duration::parse).toList();
            return new Pace(all.get(0), all.get(1), all.get(2), all.get(3), all.get(4), all.get(5), all.get(6));
        }

        Duration staleAfter() {
            return every.multipliedBy(3).plusMinutes(2);
        }
    }

    /** One small request, for {@code doctor}. It says what came, or throws with what is wrong. */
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
