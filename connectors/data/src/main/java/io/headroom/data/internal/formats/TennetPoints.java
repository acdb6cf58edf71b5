package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.SeriesCollector;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.schemas.BalanceDelta;
import io.headroom.schemas.internal.records.MissingValues;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.text.Times;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the data points of all of TenneT's publications. Their JSON, XML and CSV formats, old and new, differ only in
 * the names of the fields.
 */
final class TennetPoints {
    static final ZoneId DUTCH_TIME = ZoneId.of("Europe/Amsterdam");

    private static final Duration QUARTER = Duration.ofSeconds(Quarters.SECONDS);

    /** The fields of one point, by their normalised names. */
    interface Fields {
        /** Returns null if the point has no such field. */
        @Nullable
        String text(String name);

        double number(String name);

        default boolean has(String name) {
            return text(name) != null;
        }

        /** Returns the number in the first of these fields that the point has, or NaN if it has none. */
        default double firstNumber(String... names) {
            return Stream.of(names)
                    .filter(this::has)
                    .findFirst()
                    .map(this::number)
                    .orElse(Double.NaN);
        }

        static Fields of(Map<String, String> texts, InputLocation location) {
            return new Fields() {
                @Override
                public @Nullable String text(String name) {
                    return texts.get(name);
                }

                @Override
                public double number(String name) {
                    return ValueParser.parseNumber(texts.get(name), location, name);
                }
            };
        }
    }

    private final SeriesCollector collector;
    private final ZoneId zone;
    private Instant previousStart = Instant.MIN;

    /** The zone applies to times without an offset. It is Dutch time, unless the response is known to be in UTC. */
    TennetPoints(SeriesCollector collector, ZoneId zone) {
        this.collector = collector;
        this.zone = zone;
    }

    /**
     * Adds a point that has a start and an end time. In the hour that occurs twice in autumn, the point's number within
     * its day decides which of the two is meant. Without a number, the order of the points decides.
     */
    void addPoint(Fields point, String start, String end, InputLocation location) {
        long lengthS = Math.floorMod(
                Duration.between(Times.parseLocal(start, location), Times.parseLocal(end, location))
                        .toSeconds(),
                3_600);
        Instant time = Times.parseAfter(previousStart, start, zone, location);
        double number = point.firstNumber("isp", "sequence");
        ZonedDateTime local = time.atZone(DUTCH_TIME);
        for (ZonedDateTime candidate : List.of(local.withEarlierOffsetAtOverlap(), local.withLaterOffsetAtOverlap())) {
            boolean fits = Duration.between(local.toLocalDate().atStartOfDay(DUTCH_TIME), candidate)
                            .toSeconds()
                    == (number - 1) * lengthS;
            time = fits && zone.equals(DUTCH_TIME) && !start.matches(".*(Z|\\+\\d\\d:?\\d\\d)")
                    ? candidate.toInstant()
                    : time;
        }
        previousStart = time;
        addPoint(point, time, time.plusSeconds(lengthS == 0 ? 3_600 : lengthS), location);
    }

    /** Adds a point of the old formats, which give a day and the number of a quarter-hour within that day. */
    void addPoint(Fields point, LocalDate day, double number, InputLocation location) {
        long quarter = Quarters.firstOf(day, DUTCH_TIME) + (long) number - 1;
        if (number < 1
                || number != Math.rint(number)
                || number > 100
                || quarter >= Quarters.firstOf(day.plusDays(1), DUTCH_TIME)) {
            throw location.error(day + " has no quarter-hour with this row's number");
        }
        addPoint(point, Quarters.start(quarter), Quarters.start(quarter).plus(QUARTER), location);
    }

    void addPoint(Fields point, Instant from, Instant to, InputLocation location) {
        collector.setBiddingZone("NL");
        Map<String, Double> values = new LinkedHashMap<>();
        if (point.has("mid_price")) {
            readBalanceDelta(point, from, to, values);
        } else if (point.has("regulation_state")) {
            values.put(
                    SeriesNames.SHORTAGE,
                    point.firstNumber("shortage", "price_shortage", "take_from_system", "consume"));
            values.put(SeriesNames.SURPLUS, point.firstNumber("surplus", "price_surplus", "feed_into_system", "feed"));
            values.put(
                    SeriesNames.AFRR_UP,
                    point.firstNumber("dispatch_up", "price_dispatch_up", "upward_dispatch", "to_regulate_up"));
            values.put(
                    SeriesNames.AFRR_DOWN,
                    point.firstNumber("dispatch_down", "price_dispatch_down", "downward_dispatch", "to_regulate_down"));
            values.put(SeriesNames.REGULATION_STATE, point.number("regulation_state"));
        } else if (point.has("afrr_up")) {
            values.put("afrr_up_mwh", Numbers.roundOffNoise(point.number("afrr_up") / 1000));
            values.put("afrr_down_mwh", Numbers.roundOffNoise(Math.abs(point.number("afrr_down")) / 1000));
        } else if (point.has("imbalance")) {
            values.put("imbalance_volume_mwh", Numbers.roundOffNoise(point.number("imbalance") / 1000));
        } else if (point.has("capacity_threshold")) {
            // Three depths are enough to show the shape of the merit order. All sixty would add sixty series for each
            // direction.
            if (List.of(1.0, 100.0, 300.0).contains(point.number("capacity_threshold"))) {
                Stream.of("up", "down")
                        .forEach(direction -> values.put(
                                "merit_%s_%.0fmw_eur_mwh".formatted(direction, point.number("capacity_threshold")),
                                point.number("price_" + direction)));
            }
        } else {
            throw location.error(
                    "this TenneT data is not supported; Headroom reads the balance delta, settlement prices, activations, imbalance volumes and the merit order");
        }
        values.forEach((name, value) -> collector.addInterval(name, from, to, value, 0, location));
    }

    private void readBalanceDelta(Fields point, Instant from, Instant to, Map<String, Double> values) {
        double upMw = point.firstNumber("power_afrr_in", "power_in_activated_afrr", "upward_dispatch");
        double downMw = point.firstNumber("power_afrr_out", "power_out_activated_afrr", "downward_dispatch");
        double upEurMwh = point.firstNumber("max_upw_regulation_price", "highest_upward_regulation_price", "max_price");
        double downEurMwh =
                point.firstNumber("min_downw_regulation_price", "lowest_downward_regulation_price", "min_price");
        double midEurMwh = point.number("mid_price");
        values.putAll(Map.of(
                "balance_delta_mw",
                upMw - downMw,
                SeriesNames.MID,
                midEurMwh,
                SeriesNames.AFRR_UP,
                upEurMwh,
                SeriesNames.AFRR_DOWN,
                downEurMwh));
        if (!Double.isNaN(upMw + downMw + midEurMwh)) {
            collector.addBalanceDelta(new BalanceDelta(
                    from,
                    to,
                    upMw,
                    downMw,
                    MissingValues.orNull(upEurMwh),
                    MissingValues.orNull(downEurMwh),
                    midEurMwh));
        }
    }
}
