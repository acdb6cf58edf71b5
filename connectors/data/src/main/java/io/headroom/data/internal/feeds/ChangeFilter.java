package io.headroom.data.internal.feeds;

import io.headroom.data.internal.series.ImportResult;
import io.headroom.data.internal.trades.SeriesRecords;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.BalanceDelta;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Observation;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/**
 * Turns fetched data into records, but only where it differs from what the feeds have already published. An unchanged
 * response therefore triggers no planning.
 */
final class ChangeFilter {
    private static final int KEPT_QUARTERS = 16 * Quarters.PER_DAY;

    /** The ledger accepts corrections for a fortnight. This is half a day less, as a margin. */
    private static final int CORRECTABLE_QUARTERS = 27 * Quarters.PER_DAY / 2;

    /** These series are kept on disk. One imbalance record combines them all, so a restart must not lose any. */
    private static final List<String> STORED_SERIES = Stream.concat(
                    SeriesRecords.SETTLEMENT_SERIES.stream(), Stream.of(SeriesNames.DAY_AHEAD))
            .toList();

    private final MarketRules market;
    private final FeedValueStore store;
    private final Map<String, NavigableSet<Long>> awaitingObservation = new HashMap<>();
    private final NavigableMap<Instant, BalanceDelta> recentBalanceDeltas = new TreeMap<>();
    private Instant lastKnownAt = Instant.EPOCH;

    ChangeFilter(MarketRules market, Path folder) {
        store = new FeedValueStore(folder, STORED_SERIES);
        this.market = market;
    }

    synchronized List<SpecificRecord> recordChanges(Feed feed, ImportResult result, Instant now) {
        // Consumers keep the record with the later knownAt, so no two fetches may share that time.
        lastKnownAt = Collections.max(List.of(now, lastKnownAt.plusMillis(1)));
        long quarter = Quarters.of(now);
        List<SpecificRecord> records = new ArrayList<>();
        if (!result.balanceDeltas().isEmpty()) {
            result.balanceDeltas().stream()
                    .filter(delta -> !delta.equals(recentBalanceDeltas.put(delta.getTime(), delta)))
                    .forEach(delta -> records.add(SeriesRecords.withKnownAt(delta, lastKnownAt)));
            recentBalanceDeltas.headMap(now.minus(Duration.ofHours(5))).clear();
            return records;
        }
        NavigableSet<Long> settled = new TreeSet<>();
        result.series().columns().forEach((name, series) -> {
            NavigableSet<Long> changed = store.update(name, series, feed.priority());
            if (SeriesRecords.SETTLEMENT_SERIES.contains(name)) {
                settled.addAll(changed);
            } else if (name.equals(SeriesNames.DAY_AHEAD)) {
                changed.stream()
                        .map(each -> Quarters.dayOf(each, market.zone()))
                        .distinct()
                        .forEach(day -> records.addAll(SeriesRecords.toRecords(
                                store.seriesSet(
                                        List.of(name),
                                        market.firstQuarterOf(day),
                                        market.firstQuarterOf(day.plusDays(1))),
                                lastKnownAt)));
            } else if (!name.endsWith(SeriesNames.sigmaOf(""))) {
                if (feed.priority() != Feed.FORECAST_PRIORITY) {
                    addObservation(name, changed, quarter, records);
                }
                if (!changed.isEmpty()) {
                    addForecast(name, changed, result.series(), quarter, records);
                }
            }
        });
        addSettlementRecords(settled, quarter, records);
        store.pruneAndSave(quarter - KEPT_QUARTERS);
        return records;
    }

    /** True if the feeds together have delivered every day-ahead price of that day. */
    synchronized boolean hasPrices(LocalDate day) {
        long end = market.firstQuarterOf(day.plusDays(1));
        return LongStream.range(market.firstQuarterOf(day), end)
                .allMatch(
                        store.series(SeriesNames.DAY_AHEAD, Feed.FORECAST_PRIORITY, end - 2 * Quarters.PER_DAY, end)
                                ::has);
    }

    /**
     * Adds the records for changed settlement prices. Prices that are too old for the ledger to correct are published
     * as observations, which only the forecaster uses.
     */
    private void addSettlementRecords(NavigableSet<Long> changed, long now, List<SpecificRecord> records) {
        NavigableSet<Long> old = changed.headSet(now - CORRECTABLE_QUARTERS, false);
        if (!old.isEmpty()) {
            SeriesNames.IMBALANCE.forEach(name -> records.add(observation(name, old.first(), old.last() + 1)));
        }
        changed.tailSet(now - CORRECTABLE_QUARTERS)
                .forEach(each ->
                        SeriesRecords.toRecords(store.seriesSet(STORED_SERIES, each, each + 1), lastKnownAt).stream()
                                .filter(ImbalancePrice.class::isInstance)
                                .forEach(records::add));
    }

    /**
     * Adds an observation for the changed quarter-hours that have ended. A value that arrived before its quarter-hour
     * ended is published as an observation afterwards, even if it has not changed since.
     */
    private void addObservation(String name, NavigableSet<Long> changed, long now, List<SpecificRecord> records) {
        NavigableSet<Long> waiting = awaitingObservation.computeIfAbsent(name, unused -> new TreeSet<>());
        waiting.addAll(changed);
        NavigableSet<Long> ended = waiting.headSet(now, false);
        if (!ended.isEmpty()) {
            records.add(observation(name, ended.first(), ended.last() + 1));
            ended.clear();
        }
    }

    private Observation observation(String name, long first, long end) {
        return new Observation(
                name,
                Quarters.start(first),
                lastKnownAt,
                store.series(name, Feed.FORECAST_PRIORITY + 1, first, end).values(first, end));
    }

    /**
     * Adds a forecast if a future value has changed. A forecast replaces the previous one entirely, so it runs from now
     * to the last known value, however little has changed.
     */
    private void addForecast(
            String name, NavigableSet<Long> changed, SeriesSet fetched, long now, List<SpecificRecord> records) {
        long end = store.endQuarter(name);
        if (changed.last() > now) {
            Series values = store.series(name, Feed.FORECAST_PRIORITY, now, end);
            Series spread = fetched.get(SeriesNames.sigmaOf(name));
            records.add(new Forecast(
                    name,
                    ForecastSource.USER,
                    Quarters.start(now),
                    lastKnownAt,
                    values.values(now, end),
                    Series.of(
                                    now,
                                    end,
                                    quarter -> spread.has(quarter)
                                            ? spread.at(quarter)
                                            : assumedSigma(name, values.at(quarter), quarter - now))
                            .values(now, end)));
        } else if (name.equals(SeriesNames.CO2)) {
            // No service forecasts carbon intensity, so the last known day is assumed to repeat.
            Series past = store.series(name, Feed.FORECAST_PRIORITY, end - Quarters.PER_DAY, end);
            records.add(new Forecast(
                    name,
                    ForecastSource.MODEL,
                    Quarters.start(now),
                    lastKnownAt,
                    LongStream.range(now, now + 4 * Quarters.PER_DAY)
                            .mapToDouble(quarter ->
                                    past.at(end - Quarters.PER_DAY + Math.floorMod(quarter - end, Quarters.PER_DAY)))
                            .mapToObj(value -> Double.isNaN(value) ? past.at(end - 1) : value)
                            .toList(),
                    List.of()));
        }
    }

    /**
     * Returns the standard deviation to assume for a forecast that states none, since the forecast margin needs one.
     * The backtests assume the same figures.
     */
    private static double assumedSigma(String name, double value, long leadQuarters) {
        double growth = Math.sqrt(leadQuarters / (2.0 * Quarters.PER_DAY));
        return name.endsWith("_m")
                ? 0.03 + 0.12 * growth
                : name.endsWith(SeriesNames.RAIN) && value > 0 ? value * (0.2 + 0.4 * growth) : 0;
    }
}
