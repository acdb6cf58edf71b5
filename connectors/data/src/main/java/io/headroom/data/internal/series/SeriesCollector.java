package io.headroom.data.internal.series;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.BalanceDelta;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.InputNames;
import java.text.Normalizer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Collects the values that a reader finds in one source, by bidding zone and measuring station. {@link #finish} selects
 * one zone and one station, and resamples their series to quarter-hours.
 */
public final class SeriesCollector {

    private static final long MAX_QUARTERS = InputLimits.YEARS_PER_SERIES * 366L * Quarters.PER_DAY;
    private static final long MAX_VALUES = InputLimits.FILE_BYTES / Double.BYTES / 4;
    private static final double MAX_MAGNITUDE = 1e15;

    private record Key(String zone, String station, String name) {}

    private final InputLocation source;
    private final ImportOptions options;
    private final Map<Key, RawSamples> samples = new LinkedHashMap<>();
    private final Set<String> measuredLevels = new HashSet<>();
    private final List<BalanceDelta> balanceDeltas = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Map<String, String> zoneCodes = new HashMap<>();
    private final Map<String, String> stations = new HashMap<>();
    private String zone = "";
    private String station = "";
    private int timeSeriesCount;
    private String noDataReason = "";

    public SeriesCollector(InputLocation source, ImportOptions options) {
        this.source = source;
        this.options = options;
    }

    public ImportOptions options() {
        return options;
    }

    /** Sets the bidding zone of the values that are added from now on. */
    public void setBiddingZone(String name) {
        zone = name.isEmpty() ? "" : zoneCodes.computeIfAbsent(name, BiddingZones::codeOrSelf);
    }

    /** Sets the measuring station of the values that are added from now on. */
    public void setStation(String name) {
        station = name.isEmpty()
                ? ""
                : stations.computeIfAbsent(
                        Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT), unused -> name);
    }

    /** Adds a value that has only a start. Its duration is inferred from the spacing of the values. */
    public void addPoint(String name, Instant time, double value, InputLocation location) {
        add(name, time.getEpochSecond(), RawSamples.NO_END, value, 0, location);
    }

    /**
     * Adds a measured water level, which is later checked for sticking and jumping. Of two levels for the same time,
     * the one with the higher priority is used.
     */
    public void addMeasuredLevel(String name, Instant time, double levelM, int priority, InputLocation location) {
        measuredLevels.add(name);
        add(name, time.getEpochSecond(), RawSamples.NO_END, levelM, priority, location);
    }

    /** Adds a value for {@code [from, to)}. Where two intervals overlap, the one with the higher priority is used. */
    public void addInterval(String name, Instant from, Instant to, double value, int priority, InputLocation location) {
        if (to.getEpochSecond() <= from.getEpochSecond()) {
            throw location.error("the period from " + from + " does not end after it begins");
        }
        add(name, from.getEpochSecond(), to.getEpochSecond(), value, priority, location);
    }

    public void addBalanceDelta(BalanceDelta delta) {
        balanceDeltas.add(delta);
    }

    public void warn(InputLocation location, String message) {
        warnings.add(requireNonNull(location.error(message).getMessage()));
    }

    public void countTimeSeries() {
        timeSeriesCount++;
    }

    /** Records why the source has no usable data. */
    public void reportNoData(String message) {
        noDataReason = message;
    }

    public ImportResult finish() {
        String wantedZone = options.biddingZone() == null ? null : BiddingZones.codeOrSelf(options.biddingZone());
        String keptZone = selectOne(
                Key::zone,
                "zone",
                wantedZone,
                options.defaultBiddingZone() == null ? null : BiddingZones.codeOrSelf(options.defaultBiddingZone()));
        String keptStation = selectOne(Key::station, "station", options.station(), null);
        Map<String, Series> columns = new HashMap<>();
        long values = 0;
        for (var entry : samples.entrySet()) {
            Key key = entry.getKey();
            if ((key.zone.isEmpty() || key.zone.equals(keptZone))
                    && (key.station.isEmpty() || key.station.equals(keptStation))) {
                RawSamples sorted = entry.getValue().sortedAndDeduplicated();
                values = requireBounded(sorted, values);
                Series series = Resampler.toQuarters(sorted);
                columns.merge(
                        key.name,
                        measuredLevels.contains(key.name)
                                ? DataQualityCheck.withoutImplausibleLevels(
                                        series, message -> warn(source, key.name + " " + message))
                                : series,
                        Series::overlaidWith);
            }
        }
        CarbonIntensity.addTo(columns);
        balanceDeltas.sort(Comparator.comparing(BalanceDelta::getTime));
        return new ImportResult(
                        new SeriesSet(source.source(), columns),
                        balanceDeltas,
                        List.copyOf(warnings),
                        timeSeriesCount,
                        noDataReason)
                .flatMapSeries(column -> Stream.of(Map.entry(
                        options.renames().getOrDefault(column.getKey(), column.getKey()), column.getValue())));
    }

    private void add(String name, long startS, long end, double value, int priority, InputLocation location) {
        if (Math.abs(value) > MAX_MAGNITUDE) {
            throw location.error(name + " is too large");
        }
        samples.computeIfAbsent(new Key(zone, station, name), key -> new RawSamples(name, location))
                .add(startS, end, value, priority, location.line());
    }

    private String selectOne(
            Function<Key, String> part, String kind, @Nullable String wanted, @Nullable String fallback) {
        List<String> found = samples.keySet().stream()
                .map(part)
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
        if (found.isEmpty() || (found.size() == 1 && wanted == null)) {
            return found.isEmpty() ? "" : found.get(0);
        }
        String asked = wanted == null ? fallback : wanted;
        return found.stream()
                .filter(name -> name.equalsIgnoreCase(asked))
                .findFirst()
                .orElseThrow(() -> source.error(
                        wanted == null
                                ? "the data has several %ss; pick one with --%s: %s"
                                        .formatted(
                                                kind,
                                                kind,
                                                found.stream().limit(30).collect(Collectors.joining(", ")))
                                : InputNames.describeUnknown(kind, wanted, found)));
    }

    /**
     * Refuses a series that spans too long a time, and returns the number of values so far. A series is one array from
     * its first time to its last, so a mistyped year must be caught before that array is allocated.
     */
    private static long requireBounded(RawSamples series, long valuesBefore) {
        long firstS = series.startS(0);
        long lastS = series.latestS(series.indexOfLatest());
        long quarters = (lastS - firstS) / Quarters.SECONDS;
        if (quarters > MAX_QUARTERS || valuesBefore + quarters > MAX_VALUES) {
            long middleS = series.startS(series.size() / 2);
            throw series.location(middleS - firstS > lastS - middleS ? 0 : series.indexOfLatest())
                    .error("%s would run from %s to %s, past the limit of %s; check this date"
                            .formatted(
                                    series.name(),
                                    Instant.ofEpochSecond(firstS),
                                    Instant.ofEpochSecond(lastS),
                                    quarters > MAX_QUARTERS
                                            ? InputLimits.YEARS_PER_SERIES + " years"
                                            : MAX_VALUES + " values in all"));
        }
        return valuesBefore + quarters;
    }
}
