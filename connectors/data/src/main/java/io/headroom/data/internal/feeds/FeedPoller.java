package io.headroom.data.internal.feeds;

import static java.util.Objects.requireNonNull;

import io.headroom.data.internal.series.DataQualityCheck;
import io.headroom.data.internal.series.ImportResult;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.internal.uplink.RecordFile;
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
public final class FeedPoller {
    private static final Duration INITIAL_BACK_OFF = Duration.ofSeconds(15);
    private static final Duration MAX_BACK_OFF = Duration.ofMinutes(30);
    private static final Duration MIN_WINDOW = Duration.ofHours(1);
    private static final Duration PRICES_LATE_AFTER = Duration.ofHours(1);
    private static final Duration STATUS_INTERVAL = Duration.ofMinutes(1);

    private final Feed feed;
    private final SharedContext shared;
    private final RecordFile<FeedStatus> statusFile;
    private final Instant startedAt;
    private Instant position;
    private Duration window;
    private Duration backOff = Duration.ZERO;
    private @Nullable Instant nextWindowStart;
    private @Nullable Instant succeededAt;
    private @Nullable Instant dataUntil;
    private @Nullable FeedStatus publishedStatus;
    private boolean hasRecentData;
    private boolean isAlarmRaised;
    private int failures;
    private boolean newestWindowSucceeded;
    private String warning = "";
    private String noDataReason = "";

    /**
     * What the pollers of one process share.
     *
     * @param publisher publishes records, and returns only when they can no longer be lost
     */
    record SharedContext(
            MarketRules market,
            ChangeFilter changeFilter,
            Path folder,
            InstantSource clock,
            Consumer<RateLimiter> saveLimiter,
            Consumer<List<SpecificRecord>> publisher) {}

    private FeedPoller(Feed feed, SharedContext shared) {
        this.feed = feed;
        this.shared = shared;
        startedAt = shared.clock.instant();
        statusFile =
                new RecordFile<>(shared.folder.resolve(feed.id().replace('/', '_') + ".position"), FeedStatus.class);
        Optional<FeedStatus> stored = statusFile.read();
        Instant earliest = startedAt.minus(Collections.max(
                List.of(feed.schedule().initialHistory(), feed.schedule().gapTimeout())));
        position = stored.map(status -> Collections.max(List.of(earliest, status.getPosition())))
                .orElse(startedAt.minus(feed.schedule().initialHistory()));
        succeededAt = stored.map(FeedStatus::getSucceededAt).orElse(null);
        dataUntil = stored.map(FeedStatus::getDataUntil).orElse(null);
        window = feed.schedule().maxWindow();
    }

    /**
     * Creates a poller for each feed. The pollers keep their files in the folder. The consumer of the records must
     * return only when they can no longer be lost.
     */
    public static List<FeedPoller> forFeeds(
            List<Feed> feeds,
            MarketRules market,
            Path folder,
            InstantSource clock,
            Consumer<List<SpecificRecord>> publisher) {
        Map<RateLimiter, RecordFile<RequestLog>> logs = restoreRequestLogs(feeds, folder);
        var shared = new SharedContext(
                market,
                new ChangeFilter(market, folder),
                folder,
                clock,
                rateLimiter -> {
                    synchronized (rateLimiter) {
                        requireNonNull(logs.get(rateLimiter)).write(rateLimiter.toRequestLog());
                    }
                },
                publisher);
        return feeds.stream().map(feed -> new FeedPoller(feed, shared)).toList();
    }

    /**
     * Loads the requests and bans that pollers have stored in the folder into the feeds' rate limiters, so that a probe
     * respects them. Writes nothing.
     */
    public static void restoreRateLimits(List<Feed> feeds, Path folder) {
        restoreRequestLogs(feeds, folder);
    }

    private static Map<RateLimiter, RecordFile<RequestLog>> restoreRequestLogs(List<Feed> feeds, Path folder) {
        Map<RateLimiter, RecordFile<RequestLog>> logs = new HashMap<>();
        feeds.stream().flatMap(feed -> feed.limiters().stream()).distinct().forEach(rateLimiter -> {
            var log = new RecordFile<>(folder.resolve(rateLimiter.id + ".requests"), RequestLog.class);
            log.read().ifPresent(rateLimiter::restore);
            logs.put(rateLimiter, log);
        });
        return logs;
    }

    public String id() {
        return feed.id();
    }

    /** Fetches and publishes one window, and returns the time at which to call again. */
    public Instant pollNextWindow() {
        Instant now = shared.clock.instant().truncatedTo(ChronoUnit.MILLIS);
        Instant from = nextWindowStart != null
                ? nextWindowStart
                : Quarters.start(Quarters.of(Collections.min(
                        List.of(position, now.minus(feed.schedule().correctionLookback())))));
        Instant end = Quarters.start(Quarters.of(now.plus(feed.schedule().lookahead())) + 1);
        Instant to = Collections.min(List.of(from.plus(window), end));
        // One failing window must not block today's data. After every second failure the poller tries the newest
        // window. If that works and the old window then fails again, the old window is skipped.
        boolean triesNewest = to.isBefore(end) && failures > 0 && failures % 2 == 0 && !newestWindowSucceeded;
        try {
            if (triesNewest) {
                publishChanges(fetch(Collections.max(List.of(to, end.minus(window))), end), now);
                newestWindowSucceeded = true;
                return now;
            }
            advancePosition(publishChanges(fetch(from, to), now), to, now);
        } catch (FetchFailure failure) {
            if (!newestWindowSucceeded
                    || failure.kind != FetchFailure.Kind.FAULT
                    || failure.retryAt.isAfter(now)
                    || !to.isBefore(end)) {
                return handleFailure(failure, Duration.between(from, to), now);
            }
            warning = "the period from " + from + " was skipped: " + failure.getMessage();
        }
        failures = 0;
        newestWindowSucceeded = false;
        backOff = Duration.ZERO;
        nextWindowStart = to.isBefore(end) ? to : null;
        if (nextWindowStart != null) {
            statusFile.write(status("", now));
            return now;
        }
        reportStatus(
                hasRecentData
                        ? warning
                        : "the service answers, but has no recent data"
                                + (noDataReason.isEmpty() ? "" : ": " + noDataReason),
                now);
        noDataReason = "";
        hasRecentData = false;
        warning = "";
        return now.plus(feed.schedule().interval());
    }

    private ImportResult fetch(Instant from, Instant to) throws FetchFailure {
        try {
            return feed.fetcher().fetch(new FetchRequest(from, to, shared.clock, shared.saveLimiter));
        } catch (BadInputException e) {
            throw FetchFailure.fault(requireNonNull(e.getMessage()));
        }
    }

    /** Publishes the values that have changed, notes how recent the data is, and returns the feed's primary series. */
    private Series publishChanges(ImportResult fetched, Instant now) {
        ImportResult result = withoutUnauctionedPrices(fetched, now);
        shared.publisher.accept(shared.changeFilter.recordChanges(feed, result, now));
        Series primary = result.series().get(feed.primarySeries());
        long last = LongStream.range(primary.firstQuarter(), primary.endQuarter())
                .filter(primary::has)
                .max()
                .orElse(Long.MIN_VALUE);
        if (last != Long.MIN_VALUE) {
            Instant until = result.balanceDeltas().isEmpty()
                    ? Quarters.start(last + 1)
                    : result.balanceDeltas()
                            .get(result.balanceDeltas().size() - 1)
                            .getKnownAt();
            // A balance delta that has stopped advancing counts as missing.
            hasRecentData |= until.plus(feed.schedule().maxDataAge()).isAfter(now)
                    && (result.balanceDeltas().isEmpty() || !until.equals(dataUntil));
            noDataReason = "the newest value ends at " + until;
            succeededAt = hasRecentData ? now : succeededAt;
            dataUntil = dataUntil == null || until.isAfter(dataUntil) ? until : dataUntil;
        }
        warning = result.warnings().stream().findFirst().orElse(warning);
        noDataReason = result.noDataReason().isEmpty() ? noDataReason : result.noDataReason();
        return primary;
    }

    /** Moves the position up to the first gap. A gap holds it back until the gap is filled or has timed out. */
    private void advancePosition(Series primary, Instant to, Instant now) {
        long quarter = Math.max(
                Quarters.of(position),
                Quarters.of(
                        Collections.min(List.of(to, now.minus(feed.schedule().gapTimeout())))));
        position = Quarters.start(primary.coveredUntil(quarter, Math.max(quarter, Quarters.of(now))));
    }

    /** Leaves out the day-ahead prices of a day whose auction has not closed, and of a day that has only zeros. */
    private ImportResult withoutUnauctionedPrices(ImportResult result, Instant now) {
        MarketRules market = shared.market;
        return result.flatMapSeries(column -> {
            Series series = column.getValue();
            if (!column.getKey().equals(SeriesNames.DAY_AHEAD)) {
                return Stream.of(column);
            }
            List<LocalDate> zeros = DataQualityCheck.daysOfZeros(series, market.zone());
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
    private Instant handleFailure(FetchFailure failure, Duration requestedWindow, Instant now) {
        if (failure.kind == FetchFailure.Kind.RATE_LIMITED) {
            return failure.retryAt;
        }
        if (failure.kind == FetchFailure.Kind.WINDOW_TOO_LONG && requestedWindow.compareTo(MIN_WINDOW) > 0) {
            window = Duration.ofSeconds(
                    Math.max(1, requestedWindow.toSeconds() / 2 / Quarters.SECONDS) * Quarters.SECONDS);
            return now;
        }
        failures++;
        backOff = backOff.isZero() ? INITIAL_BACK_OFF : Collections.min(List.of(backOff.multipliedBy(2), MAX_BACK_OFF));
        reportStatus(requireNonNull(failure.getMessage()), now);
        return Collections.max(List.of(failure.retryAt, now.plus(backOff)));
    }

    private void reportStatus(String problem, Instant now) {
        List<SpecificRecord> records = new ArrayList<>();
        LocalDate tomorrow = shared.market.dayOf(now).plusDays(1);
        LocalDate due = shared.market
                        .dayAheadPublication(tomorrow)
                        .plus(PRICES_LATE_AFTER)
                        .isAfter(now)
                ? tomorrow.minusDays(1)
                : tomorrow;
        boolean isLate = feed.primarySeries().equals(SeriesNames.DAY_AHEAD)
                && (dataUntil == null || Quarters.of(dataUntil) < shared.market.firstQuarterOf(due.plusDays(1)));
        FeedStatus status =
                status(problem.isEmpty() && isLate ? "the prices for " + due + " are missing" : problem, now);
        boolean hasRunAWhile = startedAt.plus(feed.schedule().staleAfter()).isBefore(now);
        boolean isStale = hasRunAWhile
                && (succeededAt == null
                        || succeededAt.plus(feed.schedule().staleAfter()).isBefore(now));
        boolean needsAlarm = isStale || (isLate && hasRunAWhile && !shared.changeFilter.hasPrices(due));
        if (needsAlarm && !isAlarmRaised) {
            records.add(Alarms.of(AlarmKind.FEED_STALE, "feeds/" + feed.id(), now, status.getProblem()));
        }
        isAlarmRaised = needsAlarm;
        if (publishedStatus == null
                || !publishedStatus.getProblem().equals(status.getProblem())
                || !publishedStatus.getTime().plus(STATUS_INTERVAL).isAfter(now)) {
            publishedStatus = status;
            records.add(status);
            statusFile.write(status);
        }
        shared.publisher.accept(records);
    }

    private FeedStatus status(String problem, Instant now) {
        return new FeedStatus(
                feed.id(),
                now,
                succeededAt,
                dataUntil,
                position,
                feed.schedule().staleAfter().toSeconds(),
                problem);
    }
}
