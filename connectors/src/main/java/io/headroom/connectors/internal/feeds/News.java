package io.headroom.connectors.internal.feeds;

import io.headroom.connectors.internal.series.Haul;
import io.headroom.connectors.internal.trades.SeriesRecords;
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

/** What all feeds have published lately. It lets only changes through, so that an unchanged answer triggers no planning. */
final class News {
    private static final int KEPT_QUARTERS = 16 * Quarters.PER_DAY;

    /** Half a day short of the fortnight for which the ledger takes corrections. */
    private static final int OPEN_BOOKS_QUARTERS = 27 * Quarters.PER_DAY / 2;

    /** One record is made of all these, so a restart must not forget any. */
    private static final List<String> STORED = Stream.concat(
                    SeriesRecords.SETTLEMENT.stream(), Stream.of(SeriesNames.DAY_AHEAD))
            .toList();

    private final MarketRules market;
    private final Values held;
    private final Map<String, NavigableSet<Long>> unobserved = new HashMap<>();
    private final NavigableMap<Instant, BalanceDelta> signal = new TreeMap<>();
    private Instant lastKnownAt = Instant.EPOCH;

    News(MarketRules market, Path folder) {
        held = new Values(folder, STORED);
        this.market = market;
    }

    synchronized List<SpecificRecord> of(Feed feed, Haul haul, Instant now) {
        // Readers keep the later of two records, so no two may tie.
        lastKnownAt = Collections.max(List.of(now, lastKnownAt.plusMillis(1)));
        long quarter = Quarters.of(now);
        List<SpecificRecord> records = new ArrayList<>();
        if (!haul.signal().isEmpty()) {
            haul.signal().stream()
                    .filter(delta -> !delta.equals(signal.put(delta.getTime(), delta)))
                    .forEach(delta -> records.add(SeriesRecords.knownAt(delta, lastKnownAt)));
            signal.headMap(now.minus(Duration.ofHours(5))).clear();
            return records;
        }
        NavigableSet<Long> settled = new TreeSet<>();
        haul.series().columns().forEach((name, series) -> {
            NavigableSet<Long> changed = held.take(name, series, feed.authority());
            if (SeriesRecords.SETTLEMENT.contains(name)) {
                settled.addAll(changed);
            } else if (name.equals(SeriesNames.DAY_AHEAD)) {
                changed.stream()
                        .map(each -> Quarters.dayOf(each, market.zone()))
                        .distinct()
                        .forEach(day -> records.addAll(SeriesRecords.of(
                                held.all(
                                        List.of(name),
                                        market.firstQuarterOf(day),
                                        market.firstQuarterOf(day.plusDays(1))),
                                lastKnownAt)));
            } else if (!name.endsWith(SeriesNames.sigmaOf(""))) {
                if (feed.authority() != Feed.FORECAST) {
                    past(name, changed, quarter, records);
                }
                if (!changed.isEmpty()) {
                    future(name, changed, haul.series(), quarter, records);
                }
            }
        });
        settlement(settled, quarter, records);
        held.keepFrom(quarter - KEPT_QUARTERS);
        return records;
    }

    /** Whether the feeds have given every price of that day between them. */
    synchronized boolean hasPrices(LocalDate day) {
        long end = market.firstQuarterOf(day.plusDays(1));
        return LongStream.range(market.firstQuarterOf(day), end)
                .allMatch(held.of(SeriesNames.DAY_AHEAD, Feed.FORECAST, end - 2 * Quarters.PER_DAY, end)::has);
    }

    /** The books are closed for what is older, which only the forecasts learn from. */
    private void settlement(NavigableSet<Long> changed, long now, List<SpecificRecord> records) {
        NavigableSet<Long> old = changed.headSet(now - OPEN_BOOKS_QUARTERS, false);
        if (!old.isEmpty()) {
            SeriesNames.IMBALANCE.forEach(name -> records.add(observation(name, old.first(), old.last() + 1)));
        }
        changed.tailSet(now - OPEN_BOOKS_QUARTERS)
                .forEach(each -> SeriesRecords.of(held.all(STORED, each, each + 1), lastKnownAt).stream()
                        .filter(ImbalancePrice.class::isInstance)
                        .forEach(records::add));
    }

    /** A value that came before its quarter-hour ended is observed once that has, changed or not. */
    private void past(String name, NavigableSet<Long> changed, long now, List<SpecificRecord> records) {
        NavigableSet<Long> waiting = unobserved.computeIfAbsent(name, unused -> new TreeSet<>());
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
                held.of(name, Feed.FORECAST + 1, first, end).values(first, end));
    }

    /** A forecast replaces the last one whole, so it runs from now to the furthest value, however little has changed. */
    private void future(
            String name, NavigableSet<Long> changed, SeriesSet given, long now, List<SpecificRecord> records) {
        long end = held.end(name);
        if (changed.last() > now) {
            Series values = held.of(name, Feed.FORECAST, now, end);
            Series spread = given.get(SeriesNames.sigmaOf(name));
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
            // Nobody forecasts it, so each hour is taken to be as it last was.
            Series past = held.of(name, Feed.FORECAST, end - Quarters.PER_DAY, end);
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

    /** The services state no uncertainty, and plans need one for their margin. These are the backtests' assumptions. */
    private static double assumedSigma(String name, double value, long leadQuarters) {
        double growth = Math.sqrt(leadQuarters / (2.0 * Quarters.PER_DAY));
        return name.endsWith("_m")
                ? 0.03 + 0.12 * growth
                : name.endsWith(SeriesNames.RAIN) && value > 0 ? value * (0.2 + 0.4 * growth) : 0;
    }
}
