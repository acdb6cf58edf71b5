package io.headroom.data.internal.series;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.Limits;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.BalanceDelta;
import io.headroom.settings.internal.text.Names;
import io.headroom.settings.internal.text.Place;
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
public final class Harvest {

    private static final long MOST_QUARTERS = Limits.YEARS_PER_SERIES * 366L * Quarters.PER_DAY;
    private static final long MOST_VALUES = Limits.FILE_BYTES / Double.BYTES / 4;
    private static final double LARGEST = 1e15;

    private record Key(String zone, String station, String name) {}

    private final Place source;
    private final Choices choices;
    private final Map<Key, Samples> samples = new LinkedHashMap<>();
    private final Set<String> gauges = new HashSet<>();
    private final List<BalanceDelta> signal = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Map<String, String> zoneCodes = new HashMap<>();
    private final Map<String, String> stations = new HashMap<>();
    private String zone = "";
    private String station = "";
    private int parts;
    private String noData = "";

    public Harvest(Place source, Choices choices) {
        this.source = source;
        this.choices = choices;
    }

    public Choices choices() {
        return choices;
    }

    /** Sets the bidding zone of the values that are added from now on. */
    public void inZone(String name) {
        zone = name.isEmpty() ? "" : zoneCodes.computeIfAbsent(name, Zones::codeOrSelf);
    }

    /** Sets the measuring station of the values that are added from now on. */
    public void atStation(String name) {
        station = name.isEmpty()
                ? ""
                : stations.computeIfAbsent(
                        Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT), unused -> name);
    }

    /** Adds a value that has only a start. Its duration is inferred from the spacing of the values. */
    public void point(String name, Instant time, double value, Place place) {
        add(name, time.getEpochSecond(), Samples.OPEN, value, 0, place);
    }

    /**
     * Adds a measured water level, which is later checked for sticking and jumping. Of two levels for the same time,
     * the one with the higher priority is used.
     */
    public void gauge(String name, Instant time, double levelM, int rank, Place place) {
        gauges.add(name);
        add(name, time.getEpochSecond(), Samples.OPEN, levelM, rank, place);
    }

    /** Adds a value for {@code [from, to)}. Where two intervals overlap, the one with the higher priority is used. */
    public void span(String name, Instant from, Instant to, double value, int rank, Place place) {
        if (to.getEpochSecond() <= from.getEpochSecond()) {
            throw place.error("the period from " + from + " does not end after it begins");
        }
        add(name, from.getEpochSecond(), to.getEpochSecond(), value, rank, place);
    }

    public void signal(BalanceDelta delta) {
        signal.add(delta);
    }

    public void warn(Place place, String words) {
        warnings.add(requireNonNull(place.error(words).getMessage()));
    }

    public void countPart() {
        parts++;
    }

    /** Records why the source has no usable data. */
    public void noData(String words) {
        noData = words;
    }

    public Haul finish() {
        String wantedZone = choices.zone() == null ? null : Zones.codeOrSelf(choices.zone());
        String keptZone = pick(
                Key::zone,
                "zone",
                wantedZone,
                choices.usualZone() == null ? null : Zones.codeOrSelf(choices.usualZone()));
        String keptStation = pick(Key::station, "station", choices.station(), null);
        Map<String, Series> columns = new HashMap<>();
        long values = 0;
        for (var entry : samples.entrySet()) {
            Key key = entry.getKey();
            if ((key.zone.isEmpty() || key.zone.equals(keptZone))
                    && (key.station.isEmpty() || key.station.equals(keptStation))) {
                Samples sorted = entry.getValue().inOrder();
                values = requireBounded(sorted, values);
                Series series = Resampler.toQuarters(sorted);
                columns.merge(
                        key.name,
                        gauges.contains(key.name)
                                ? Doubts.ofLevels(series, words -> warn(source, key.name + " " + words))
                                : series,
                        Series::overlaidWith);
            }
        }
        Carbon.addTo(columns);
        signal.sort(Comparator.comparing(BalanceDelta::getTime));
        return new Haul(new SeriesSet(source.source(), columns), signal, List.copyOf(warnings), parts, noData)
                .mapped(column -> Stream.of(Map.entry(
                        choices.renames().getOrDefault(column.getKey(), column.getKey()), column.getValue())));
    }

    private void add(String name, long second, long end, double value, int rank, Place place) {
        if (Math.abs(value) > LARGEST) {
            throw place.error(name + " is too large");
        }
        samples.computeIfAbsent(new Key(zone, station, name), key -> new Samples(name, place))
                .add(second, end, value, rank, place.line());
    }

    private String pick(Function<Key, String> part, String kind, @Nullable String wanted, @Nullable String usual) {
        List<String> found = samples.keySet().stream()
                .map(part)
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
        if (found.isEmpty() || (found.size() == 1 && wanted == null)) {
            return found.isEmpty() ? "" : found.get(0);
        }
        String asked = wanted == null ? usual : wanted;
        return found.stream()
                .filter(name -> name.equalsIgnoreCase(asked))
                .findFirst()
                .orElseThrow(() -> source.error(
                        wanted == null
                                ? "it holds several %ss, so pick one with --%s: %s"
                                        .formatted(
                                                kind,
                                                kind,
                                                found.stream().limit(30).collect(Collectors.joining(", ")))
                                : Names.unknown(kind, wanted, found)));
    }

    /**
     * Refuses a series that spans too long a time, and returns the number of values so far. A series is one array from
     * its first time to its last, so a mistyped year must be caught before that array is allocated.
     */
    private static long requireBounded(Samples series, long valuesBefore) {
        long firstS = series.second(0);
        long lastS = series.reach(series.last());
        long quarters = (lastS - firstS) / Quarters.SECONDS;
        if (quarters > MOST_QUARTERS || valuesBefore + quarters > MOST_VALUES) {
            long middleS = series.second(series.size() / 2);
            throw series.place(middleS - firstS > lastS - middleS ? 0 : series.last())
                    .error("%s would run from %s to %s, past the limit of %s; check this date"
                            .formatted(
                                    series.name(),
                                    Instant.ofEpochSecond(firstS),
                                    Instant.ofEpochSecond(lastS),
                                    quarters > MOST_QUARTERS
                                            ? Limits.YEARS_PER_SERIES + " years"
                                            : MOST_VALUES + " values in all"));
        }
        return valuesBefore + quarters;
    }
}
