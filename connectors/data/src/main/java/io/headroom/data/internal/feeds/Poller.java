package io.headroom.data.internal.feeds;

import static java.util.Objects.requireNonNull;

import io.headroom.data.internal.series.Doubts;
import io.headroom.data.internal.series.Haul;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.internal.stage.Memory;
import io.headroom.engine.internal.uplink.Notebook;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.FeedStatus;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.schemas.internal.state.RequestLog;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Polls one feed, a window at a time, and backs off while the service fails. The poller stores its position, the time
 * up to which the data is complete, and resumes from there after a restart.
 */
public final class Poller {
    private static final Duration FIRST_BACK_OFF = Duration.ofSeconds(15);
    private static final Duration LONGEST_BACK_OFF = Duration.ofMinutes(30);
    private static final Duration SHORTEST_WINDOW = Duration.ofHours(1);
    private static final Duration PRICES_LATE_AFTER = Duration.ofHours(1);
    private static final Duration STATUS_EVERY = Duration.ofMinutes(1);

    private final Feed feed;
    private final Shared shared;
    private final Notebook<FeedStatus> notebook;
    private final Memory alarms = Memory.unstored();
    private final Instant startedAt;
    private Instant position;
    private Duration window;
    private Duration backOff = Duration.ZERO;
    private @Nullable Instant cursor;
    private @Nullable Instant succeededAt;
    private @Nullable Instant dataUntil;
    private @Nullable FeedStatus published;
    private boolean hasData;
    private int failures;
    private boolean newestWorks;
    private String remark = "";
    private String noData = "";

    /**
     * What the pollers of one process share.
     *
     * @param out publishes records, and returns only when they can no longer be lost
     */
    record Shared(
            MarketRules market,
            News news,
            Path folder,
            InstantSource clock,
            Consumer<Budget> spent,
            Consumer<List<SpecificRecord>> out) {}

    private Poller(Feed feed, Shared shared) {
        this.feed = feed;
        this.shared = shared;
        startedAt = shared.clock.instant();
        notebook = new Notebook<>(shared.folder.resolve(feed.id().replace('/', '_') + ".position"), FeedStatus.class);
        Optional<FeedStatus> stored = notebook.read();
        Instant earliest = startedAt.minus(
                Collections.max(List.of(feed.pace().history(), feed.pace().patience())));
        position = stored.map(status -> Collections.max(List.of(earliest, status.getPosition())))
                .orElse(startedAt.minus(feed.pace().history()));
        succeededAt = stored.map(FeedStatus::getSucceededAt).orElse(null);
        dataUntil = stored.map(FeedStatus::getDataUntil).orElse(null);
        window = feed.pace().window();
    }

    /**
     * Creates a poller for each feed. The pollers keep their files in the folder. The consumer of the records must
     * return only when they can no longer be lost.
     */
    public static List<Poller> of(
            List<Feed> feeds,
            MarketRules market,
            Path folder,
            InstantSource clock,
            Consumer<List<SpecificRecord>> out) {
        Map<Budget, Notebook<RequestLog>> logs = logs(feeds, folder);
        var shared = new Shared(
                market,
                new News(market, folder),
                folder,
                clock,
                budget -> {
                    synchronized (budget) {
                        requireNonNull(logs.get(budget)).write(budget.stored());
                    }
                },
                out);
        return feeds.stream().map(feed -> new Poller(feed, shared)).toList();
    }

    /**
     * Loads the requests and bans that pollers have stored in the folder into the feeds' rate limiters, so that a probe
     * respects them. Writes nothing.
     */
    public static void recall(List<Feed> feeds, Path folder) {
        logs(feeds, folder);
    }

    private static Map<Budget, Notebook<RequestLog>> logs(List<Feed> feeds, Path folder) {
        Map<Budget, Notebook<RequestLog>> logs = new HashMap<>();
        feeds.stream().flatMap(feed -> feed.budgets().stream()).distinct().forEach(budget -> {
            var log = new Notebook<>(folder.resolve(budget.id + ".requests"), RequestLog.class);
            log.read().ifPresent(budget::restore);
            logs.put(budget, log);
        });
        return logs;
    }

    public String id() {
        return feed.id();
    }

    /** Fetches and publishes one window, and returns the time at which to call again. */
    public Instant step() {
        Instant now = shared.clock.instant().truncatedTo(ChronoUnit.MILLIS);
        Instant from = cursor != null
                ? cursor
                : Quarters.start(Quarters.of(
                        Collections.min(List.of(position, now.minus(feed.pace().recheck())))));
        Instant end = Quarters.start(Quarters.of(now.plus(feed.pace().ahead())) + 1);
        Instant to = Collections.min(List.of(from.plus(window), end));
        // One failing window must not block today's data. After every second failure the poller tries the newest
        // window. If that works and the old window then fails again, the old window is skipped.
        boolean triesNewest = to.isBefore(end) && failures > 0 && failures % 2 == 0 && !newestWorks;
        try {
            if (triesNewest) {
                take(fetch(Collections.max(List.of(to, end.minus(window))), end), now);
                newestWorks = true;
                return now;
            }
            advance(take(fetch(from, to), now), to, now);
        } catch (Setback setback) {
            if (!newestWorks || setback.kind != Setback.Kind.FAULT || setback.until.isAfter(now) || !to.isBefore(end)) {
                return after(setback, Duration.between(from, to), now);
            }
            remark = "the window from " + from + " was passed over: " + setback.getMessage();
        }
        failures = 0;
        newestWorks = false;
        backOff = Duration.ZERO;
        cursor = to.isBefore(end) ? to : null;
        if (cursor != null) {
            notebook.write(status("", now));
            return now;
        }
        report(hasData ? remark : "it answers, but has no recent data" + (noData.isEmpty() ? "" : ": " + noData), now);
        noData = "";
        hasData = false;
        remark = "";
        return now.plus(feed.pace().every());
    }

    private Haul fetch(Instant from, Instant to) throws Setback {
        try {
            return feed.fetch().get(new Call(from, to, shared.clock, shared.spent));
        } catch (BadInputException e) {
            throw Setback.fault(requireNonNull(e.getMessage()));
        }
    }

    /** Publishes the values that have changed, notes how recent the data is, and returns the feed's primary series. */
    private Series take(Haul given, Instant now) {
        Haul haul = believed(given, now);
        shared.out.accept(shared.news.of(feed, haul, now));
        Series lead = haul.series().get(feed.leads());
        long last = LongStream.range(lead.firstQuarter(), lead.endQuarter())
                .filter(lead::has)
                .max()
                .orElse(Long.MIN_VALUE);
        if (last != Long.MIN_VALUE) {
            Instant until = haul.signal().isEmpty()
                    ? Quarters.start(last + 1)
                    : haul.signal().get(haul.signal().size() - 1).getKnownAt();
            // A balance delta that has stopped advancing counts as missing.
            hasData |=
                    until.plus(feed.pace().lag()).isAfter(now) && (haul.signal().isEmpty() || !until.equals(dataUntil));
            noData = "its newest value ends at " + until;
            succeededAt = hasData ? now : succeededAt;
            dataUntil = dataUntil == null || until.isAfter(dataUntil) ? until : dataUntil;
        }
        remark = haul.warnings().stream().findFirst().orElse(remark);
        noData = haul.noData().isEmpty() ? noData : haul.noData();
        return lead;
    }

    /** Moves the position up to the first gap. A gap holds it back until the gap is filled or has timed out. */
    private void advance(Series lead, Instant to, Instant now) {
        long quarter = Math.max(
                Quarters.of(position),
                Quarters.of(Collections.min(List.of(to, now.minus(feed.pace().patience())))));
        position = Quarters.start(lead.coveredUntil(quarter, Math.max(quarter, Quarters.of(now))));
    }

    /** Leaves out the day-ahead prices of a day whose auction has not closed, and of a day that has only zeros. */
    private Haul believed(Haul haul, Instant now) {
        MarketRules market = shared.market;
        return haul.mapped(column -> {
            Series series = column.getValue();
            if (!column.getKey().equals(SeriesNames.DAY_AHEAD)) {
                return Stream.of(column);
            }
            List<LocalDate> zeros = Doubts.daysOfZeros(series, market.zone());
            return Stream.of(Map.entry(
                    column.getKey(), Series.of(series.firstQuarter(), series.endQuarter(), quarter -> {
                        LocalDate day = Quarters.dayOf(quarter, market.zone());
                        return zeros.contains(day)
                                        || market.dayAheadClosure(day).isAfter(now)
                                ? Double.NaN
                                : series.at(quarter);
                    })));
        });
    }

    /** Shortens the window or backs off, as the failure requires, and returns the time of the next attempt. */
    private Instant after(Setback setback, Duration asked, Instant now) {
        if (setback.kind == Setback.Kind.WAIT) {
            return setback.until;
        }
        if (setback.kind == Setback.Kind.TOO_LONG && asked.compareTo(SHORTEST_WINDOW) > 0) {
            window = Duration.ofSeconds(Math.max(1, asked.toSeconds() / 2 / Quarters.SECONDS) * Quarters.SECONDS);
            return now;
        }
        failures++;
        backOff =
                backOff.isZero() ? FIRST_BACK_OFF : Collections.min(List.of(backOff.multipliedBy(2), LONGEST_BACK_OFF));
        report(requireNonNull(setback.getMessage()), now);
        return Collections.max(List.of(setback.until, now.plus(backOff)));
    }

    private void report(String problem, Instant now) {
        List<SpecificRecord> records = new ArrayList<>();
        LocalDate tomorrow = shared.market.dayOf(now).plusDays(1);
        LocalDate due = shared.market
                        .dayAheadPublication(tomorrow)
                        .plus(PRICES_LATE_AFTER)
                        .isAfter(now)
                ? tomorrow.minusDays(1)
                : tomorrow;
        boolean isLate = feed.leads().equals(SeriesNames.DAY_AHEAD)
                && (dataUntil == null || Quarters.of(dataUntil) < shared.market.firstQuarterOf(due.plusDays(1)));
        FeedStatus status =
                status(problem.isEmpty() && isLate ? "the prices for " + due + " are missing" : problem, now);
        boolean hasRunAWhile = startedAt.plus(feed.pace().staleAfter()).isBefore(now);
        boolean isStale = hasRunAWhile
                && (succeededAt == null
                        || succeededAt.plus(feed.pace().staleAfter()).isBefore(now));
        if (alarms.begins("stale", isStale || (isLate && hasRunAWhile && !shared.news.hasPrices(due)))) {
            records.add(Alarms.of(AlarmKind.FEED_STALE, "feeds/" + feed.id(), now, status.getProblem()));
        }
        if (published == null
                || !published.getProblem().equals(status.getProblem())
                || !published.getTime().plus(STATUS_EVERY).isAfter(now)) {
            published = status;
            records.add(status);
            notebook.write(status);
        }
        shared.out.accept(records);
    }

    private FeedStatus status(String problem, Instant now) {
        return new FeedStatus(
                feed.id(),
                now,
                succeededAt,
                dataUntil,
                position,
                feed.pace().staleAfter().toSeconds(),
                problem);
    }
}
