package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.Carbon;
import io.headroom.data.internal.series.Harvest;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.text.Place;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.Period;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Reads XML documents of the ENTSO-E Transparency Platform. A point's time follows from its position in its period, and
 * no value extends past the end of that period.
 */
final class EntsoeXml implements Consumer<Xml.Element> {
    /** The platform has been seen to truncate a series after this many points, without saying so. */
    private static final int CUT_AT_POINTS = 1_000;

    /** A price that stays flat this long at the end of a period suggests that the series was truncated. */
    private static final Duration LONG_TAIL = Duration.ofHours(12);

    private static final Map<String, String> RESERVES = Map.of("A95", "fcr", "A96", "afrr", "A97", "mfrr", "A98", "rr");

    private record Point(long position, double value, String category, Place place) {}

    private final Harvest harvest;
    private final Map<String, String> document = new HashMap<>();
    private final Map<String, String> series = new HashMap<>();
    private final Map<String, String> period = new HashMap<>();
    private final Map<String, String> point = new HashMap<>();
    private final List<Point> points = new ArrayList<>();

    EntsoeXml(Harvest harvest) {
        this.harvest = harvest;
    }

    @Override
    public void accept(Xml.Element element) {
        if (element.is("point")) {
            // The platform has sent positions over 999 with a thousands comma.
            String position = point.getOrDefault("position", "").replace(",", "");
            if (!position.matches("0*[1-9]\\d{0,8}")) {
                throw element.place().error("a point needs a position from 1");
            }
            String value = Stream.of("price.amount", "imbalance_price.amount", "activation_price.amount", "quantity")
                    .map(point::get)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
            points.add(new Point(
                    Long.parseLong(position),
                    Figures.number(value, element.place(), "the value"),
                    code(point, "imbalance_price.category"),
                    element.place()));
            point.clear();
        } else if (element.is("period")) {
            endPeriod(element.place());
            period.clear();
            points.clear();
        } else if (element.is("timeseries")) {
            harvest.countPart();
            series.clear();
        } else if (!element.text().isEmpty()) {
            Xml.Element parent = element.parent();
            (element.isIn("point")
                            ? point
                            : element.isIn("period") || element.isIn("timeinterval")
                                    ? period
                                    : parent != null && parent.parent() == null
                                            ? document
                                            : element.isIn("timeseries") || element.isIn("mktpsrtype")
                                                    ? series
                                                    : new HashMap<String, String>())
                    .put(element.name(), element.text());
        }
    }

    private void endPeriod(Place place) {
        Instant start = Figures.time(period.get("start"), ZoneOffset.UTC, place);
        Instant end = Figures.time(period.get("end"), ZoneOffset.UTC, place);
        long stepS = resolutionS(start, place);
        if (!code(series, "currency_unit.name").matches("EUR|")) {
            throw place.error(
                    "prices in " + Place.quote(code(series, "currency_unit.name")) + " cannot be used; ask for EUR");
        }
        harvest.inZone(Stream.of(
                        series.get("in_domain.mrid"),
                        series.get("inbiddingzone_domain.mrid"),
                        document.get("area_domain.mrid"),
                        document.get("controlarea_domain.mrid"))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(""));
        points.sort(Comparator.comparingLong(Point::position));
        boolean carries = code(series, "curvetype").equals("A03");
        for (int i = 0; i < points.size(); i++) {
            Point at = points.get(i);
            if (at.position > (Duration.between(start, end).toSeconds() + stepS - 1) / stepS) {
                throw at.place.error("position " + at.position + " lies after the end of its period");
            }
            Instant from = start.plusSeconds((at.position - 1) * stepS);
            Instant to = from.plusSeconds(stepS);
            if (carries && i + 1 < points.size()) {
                to = start.plusSeconds(Math.max(at.position, points.get(i + 1).position - 1) * stepS);
            } else if (carries) {
                to = tailEnd(to, end, at.place);
            }
            put(at, from, to.isAfter(end) ? end : to, stepS);
        }
    }

    /**
     * Returns the time until which the last point of a curve of type A03 holds. That is the end of the period, unless
     * the series was truncated.
     */
    private Instant tailEnd(Instant ownEnd, Instant end, Place place) {
        if (points.size() == CUT_AT_POINTS && Duration.between(ownEnd, end).toHours() >= 1) {
            harvest.warn(
                    place,
                    "the series ends after exactly 1,000 points, so it was cut off; nothing is taken from " + ownEnd);
            return ownEnd;
        }
        if (points.size() > 1
                && code(document, "type").matches("A44|A85")
                && Duration.between(ownEnd, end).compareTo(LONG_TAIL) >= 0) {
            harvest.warn(
                    place,
                    "the price is flat from " + ownEnd + " until " + end + ", so the series may have been cut off");
        }
        return end;
    }

    private void put(Point at, Instant from, Instant to, long stepS) {
        String direction = code(series, "flowdirection.direction");
        String fuel = Carbon.fuelName(code(series, "psrtype"));
        switch (code(document, "type")) {
            case "A44" -> {
                if (!code(series, "contract_marketagreement.type").matches("A01|")) {
                    harvest.noData("it has intraday auctions, and no day-ahead price");
                } else if (!code(series, "classificationsequence_attributeinstancecomponent.position")
                        .matches("0*1|")) {
                    harvest.noData(
                            "it has only sequence 2, which is another auction; the coupled price is not there yet");
                } else {
                    // Before the platform numbered its auctions, the hourly series was the coupled auction.
                    harvest.span(SeriesNames.DAY_AHEAD, from, to, at.value, stepS >= 3_600 ? 1 : 0, at.place);
                }
            }
            case "A85" ->
                Map.of("A04", SeriesNames.SURPLUS, "A05", SeriesNames.SHORTAGE).forEach((category, name) -> {
                    if (at.category.equals(category) || !at.category.matches("A04|A05")) {
                        harvest.span(name, from, to, at.value, at.category.equals(category) ? 1 : 0, at.place);
                    }
                });
            case "A86" ->
                harvest.span(
                        "imbalance_volume_mwh",
                        from,
                        to,
                        Numbers.tidy((direction.equals("A02") ? -1 : 1)
                                * at.value
                                * (code(series, "quantity_measure_unit.name").equals("MAW")
                                        ? Quarters.HOURS
                                        : (double) Quarters.SECONDS / stepS)),
                        at.value == 0 ? 0 : 1,
                        at.place);
            case "A84" ->
                Map.of("A01", "up", "A02", "down").forEach((code, way) -> {
                    if (direction.equals(code) || direction.equals("A03")) {
                        harvest.span(
                                RESERVES.getOrDefault(code(series, "businesstype"), "reserve") + "_" + way + "_eur_mwh",
                                from,
                                to,
                                at.value,
                                0,
                                at.place);
                    }
                });
            case "A75" -> {
                // A series without an inBiddingZone gives the plants' consumption, not their generation.
                if (series.containsKey("inbiddingzone_domain.mrid")) {
                    harvest.span(Carbon.generationOf(fuel), from, to, at.value, 0, at.place);
                }
            }
            case "A69" -> harvest.span(fuel + "_forecast_mw", from, to, at.value, 0, at.place);
            default ->
                throw at.place.error("ENTSO-E documents of type " + Place.quote(code(document, "type"))
                        + " are not read; those that are: A44, A69, A75, A84, A85, A86");
        }
    }

    private long resolutionS(Instant start, Place place) {
        String text = code(period, "resolution");
        try {
            long seconds = text.contains("T")
                    ? Duration.parse(text).toSeconds()
                    : Duration.between(
                                    start,
                                    start.atOffset(ZoneOffset.UTC)
                                            .plus(Period.parse(text))
                                            .toInstant())
                            .toSeconds();
            if (seconds > 0 && seconds <= Duration.ofDays(366).toSeconds()) {
                return seconds;
            }
        } catch (DateTimeException | ArithmeticException e) {
            throw place.error("the resolution " + Place.quote(text) + " is no duration such as PT15M");
        }
        throw place.error("the resolution " + Place.quote(text) + " is not from a second to a year");
    }

    private static String code(Map<String, String> fields, String name) {
        return fields.getOrDefault(name, "").toUpperCase(Locale.ROOT);
    }
}
