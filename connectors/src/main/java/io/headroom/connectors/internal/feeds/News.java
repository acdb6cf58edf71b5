package io.headroom.connectors.internal.feeds;

import static java.util.Objects.requireNonNull;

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
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** What all feeds have published lately. It lets only changes through, so that an unchanged answer triggers no planning. */
final class News {
    private static final int KEPT_QUARTERS = 16 * Quarters.PER_DAY;
    private static final List<String> SETTLEMENT = List.of(
            SeriesNames.SHORTAGE,
            SeriesNames.SURPLUS,
            SeriesNames.AFRR_UP,
            SeriesNames.AFRR_DOWN,
            SeriesNames.REGULATION_STATE);

    private record Held(double value, int authority) {}

    private final MarketRules market;
    private final Map<String, NavigableMap<Long, Held>> held = new HashMap<>();
    private final NavigableMap<Instant, BalanceDelta> signal = new TreeMap<>();
    private Instant lastKnownAt = Instant.EPOCH;

    News(MarketRules market) {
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
            NavigableSet<Long> changed = take(name, series, feed.authority());
            if (SETTLEMENT.contains(name)) {
                settled.addAll(changed);
            } else if (name.equals(SeriesNames.DAY_AHEAD)) {
                changed.stream()
                        .map(each -> Quarters.dayOf(each, market.zone()))
                        .distinct()
                        .forEach(day -> records.addAll(SeriesRecords.of(
                                best(List.of(name), market.firstQuarterOf(day), market.firstQuarterOf(day.plusDays(1))),
                                lastKnownAt)));
            } else if (!changed.isEmpty() && !name.endsWith(SeriesNames.sigmaOf(""))) {
                weather(name, changed, haul.series(), quarter, records);
            }
        });
        settled.forEach(each -> records.addAll(SeriesRecords.of(
                        best(
                                Stream.concat(SETTLEMENT.stream(), Stream.of(SeriesNames.DAY_AHEAD))
                                        .toList(),
                                each,
                                each + 1),
                        lastKnownAt)
                .stream()
                .filter(ImbalancePrice.class::isInstance)
                .toList()));
        held.values().forEach(values -> values.headMap(quarter - KEPT_QUARTERS).clear());
        return records;
    }

    /** Whether any feed has given that price. */
    synchronized boolean hasPrice(long quarter) {
        return held.getOrDefault(SeriesNames.DAY_AHEAD, Collections.emptyNavigableMap())
                .containsKey(quarter);
    }

    private NavigableSet<Long> take(String name, Series series, int authority) {
        NavigableMap<Long, Held> values = held.computeIfAbsent(name, unused -> new TreeMap<>());
        NavigableSet<Long> changed = new TreeSet<>();
        for (long quarter = series.firstQuarter(); quarter < series.endQuarter(); quarter++) {
            Held before = values.get(quarter);
            if (series.has(quarter) && (before == null || before.authority <= authority)) {
                values.put(quarter, new Held(series.at(quarter), authority));
                if (before == null || before.value != series.at(quarter)) {
                    changed.add(quarter);
                }
            }
        }
        return changed;
    }

    /** A forecast replaces the last one whole, so it runs from now to the furthest value, however little has changed. */
    private void weather(
            String name, NavigableSet<Long> changed, SeriesSet given, long now, List<SpecificRecord> records) {
        if (changed.first() < now) {
            long end = Math.min(now, changed.last() + 1);
            records.add(new Observation(
                    name,
                    Quarters.start(changed.first()),
                    lastKnownAt,
                    best(List.of(name), changed.first(), end).get(name).values(changed.first(), end)));
        }
        long end = requireNonNull(held.get(name)).lastKey() + 1;
        if (changed.last() > now) {
            Series values = best(List.of(name), now, end).get(name);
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
            Series past = best(List.of(name), end - Quarters.PER_DAY, end).get(name);
            records.add(new Forecast(
                    name,
                    ForecastSource.MODEL,
                    Quarters.start(now),
                    lastKnownAt,
                    LongStream.range(now, now + 4 * Quarters.PER_DAY)
                            .mapToObj(quarter ->
                                    past.at(end - Quarters.PER_DAY + Math.floorMod(quarter - end, Quarters.PER_DAY)))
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

    private SeriesSet best(List<String> names, long first, long end) {
        return new SeriesSet(
                "the feeds",
                names.stream()
                        .collect(Collectors.toMap(
                                name -> name,
                                name -> Series.of(first, end, quarter -> {
                                    Held value = held.getOrDefault(name, Collections.emptyNavigableMap())
                                            .get(quarter);
                                    return value == null ? Double.NaN : value.value;
                                }))));
    }
}
