package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.CarbonIntensity;
import io.headroom.data.internal.series.SeriesCollector;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.Numbers;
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
final class EntsoeXml implements Consumer<XmlWalker.Element> {
    /** The platform has been seen to truncate a series after this many points, without saying so. */
    private static final int TRUNCATION_POINTS = 1_000;

    /** A price that stays flat this long at the end of a period suggests that the series was truncated. */
    private static final Duration SUSPECT_FLAT_TAIL = Duration.ofHours(12);

    private static final Map<String, String> RESERVE_BY_BUSINESS_TYPE =
            Map.of("A95", "fcr", "A96", "afrr", "A97", "mfrr", "A98", "rr");

    private record Point(long position, double value, String category, InputLocation location) {}

    private final SeriesCollector collector;
    private final Map<String, String> documentFields = new HashMap<>();
    private final Map<String, String> seriesFields = new HashMap<>();
    private final Map<String, String> periodFields = new HashMap<>();
    private final Map<String, String> pointFields = new HashMap<>();
    private final List<Point> points = new ArrayList<>();

    EntsoeXml(SeriesCollector collector) {
        this.collector = collector;
    }

    @Override
    public void accept(XmlWalker.Element element) {
        if (element.is("point")) {
            // The platform has sent positions over 999 with a thousands comma.
            String position = pointFields.getOrDefault("position", "").replace(",", "");
            if (!position.matches("0*[1-9]\\d{0,8}")) {
                throw element.location().error("a point needs a position, which is a whole number of 1 or more");
            }
            String value = Stream.of("price.amount", "imbalance_price.amount", "activation_price.amount", "quantity")
                    .map(pointFields::get)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
            points.add(new Point(
                    Long.parseLong(position),
                    ValueParser.parseNumber(value, element.location(), "the value"),
                    upperCaseField(pointFields, "imbalance_price.category"),
                    element.location()));
            pointFields.clear();
        } else if (element.is("period")) {
            endPeriod(element.location());
            periodFields.clear();
            points.clear();
        } else if (element.is("timeseries")) {
            collector.countTimeSeries();
            seriesFields.clear();
        } else if (!element.text().isEmpty()) {
            XmlWalker.Element parent = element.parent();
            (element.isChildOf("point")
                            ? pointFields
                            : element.isChildOf("period") || element.isChildOf("timeinterval")
                                    ? periodFields
                                    : parent != null && parent.parent() == null
                                            ? documentFields
                                            : element.isChildOf("timeseries") || element.isChildOf("mktpsrtype")
                                                    ? seriesFields
                                                    : new HashMap<String, String>())
                    .put(element.name(), element.text());
        }
    }

    private void endPeriod(InputLocation location) {
        Instant start = ValueParser.parseTime(periodFields.get("start"), ZoneOffset.UTC, location);
        Instant end = ValueParser.parseTime(periodFields.get("end"), ZoneOffset.UTC, location);
        long stepS = resolutionS(start, location);
        if (!upperCaseField(seriesFields, "currency_unit.name").matches("EUR|")) {
            throw location.error("prices in " + InputLocation.quote(upperCaseField(seriesFields, "currency_unit.name"))
                    + " cannot be used; download them in EUR");
        }
        collector.setBiddingZone(Stream.of(
                        seriesFields.get("in_domain.mrid"),
                        seriesFields.get("inbiddingzone_domain.mrid"),
                        documentFields.get("area_domain.mrid"),
                        documentFields.get("controlarea_domain.mrid"))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(""));
        points.sort(Comparator.comparingLong(Point::position));
        boolean holdsUntilNextPoint = upperCaseField(seriesFields, "curvetype").equals("A03");
        for (int i = 0; i < points.size(); i++) {
            Point at = points.get(i);
            if (at.position > (Duration.between(start, end).toSeconds() + stepS - 1) / stepS) {
                throw at.location.error("position " + at.position + " lies after the end of its period");
            }
            Instant from = start.plusSeconds((at.position - 1) * stepS);
            Instant to = from.plusSeconds(stepS);
            if (holdsUntilNextPoint && i + 1 < points.size()) {
                to = start.plusSeconds(Math.max(at.position, points.get(i + 1).position - 1) * stepS);
            } else if (holdsUntilNextPoint) {
                to = endOfLastPoint(to, end, at.location);
            }
            addPoint(at, from, to.isAfter(end) ? end : to, stepS);
        }
    }

    /**
     * Returns the time until which the last point of a curve of type A03 holds. That is the end of the period, unless
     * the series was truncated.
     */
    private Instant endOfLastPoint(Instant ownEnd, Instant end, InputLocation location) {
        if (points.size() == TRUNCATION_POINTS && Duration.between(ownEnd, end).toHours() >= 1) {
            collector.warn(
                    location,
                    "the series ends after exactly 1,000 points, so it was cut off; it is left out from " + ownEnd);
            return ownEnd;
        }
        if (points.size() > 1
                && upperCaseField(documentFields, "type").matches("A44|A85")
                && Duration.between(ownEnd, end).compareTo(SUSPECT_FLAT_TAIL) >= 0) {
            collector.warn(
                    location,
                    "the price is flat from " + ownEnd + " until " + end + ", so the series may have been cut off");
        }
        return end;
    }

    private void addPoint(Point at, Instant from, Instant to, long stepS) {
        String direction = upperCaseField(seriesFields, "flowdirection.direction");
        String fuel = CarbonIntensity.fuelName(upperCaseField(seriesFields, "psrtype"));
        switch (upperCaseField(documentFields, "type")) {
            case "A44" -> {
                if (!upperCaseField(seriesFields, "contract_marketagreement.type")
                        .matches("A01|")) {
                    collector.reportNoData("it has only intraday auctions, and no day-ahead price");
                } else if (!upperCaseField(seriesFields, "classificationsequence_attributeinstancecomponent.position")
                        .matches("0*1|")) {
                    collector.reportNoData(
                            "it has only sequence 2, a separate auction; the coupled day-ahead price is not there yet");
                } else {
                    // Before the platform numbered its auctions, the hourly series was the coupled auction.
                    collector.addInterval(
                            SeriesNames.DAY_AHEAD, from, to, at.value, stepS >= 3_600 ? 1 : 0, at.location);
                }
            }
            case "A85" ->
                Map.of("A04", SeriesNames.SURPLUS, "A05", SeriesNames.SHORTAGE).forEach((category, name) -> {
                    if (at.category.equals(category) || !at.category.matches("A04|A05")) {
                        collector.addInterval(
                                name, from, to, at.value, at.category.equals(category) ? 1 : 0, at.location);
                    }
                });
            case "A86" ->
                collector.addInterval(
                        "imbalance_volume_mwh",
                        from,
                        to,
                        Numbers.roundOffNoise((direction.equals("A02") ? -1 : 1)
                                * at.value
                                * (upperCaseField(seriesFields, "quantity_measure_unit.name")
                                                .equals("MAW")
                                        ? Quarters.HOURS
                                        : (double) Quarters.SECONDS / stepS)),
                        at.value == 0 ? 0 : 1,
                        at.location);
            case "A84" ->
                Map.of("A01", "up", "A02", "down").forEach((code, directionName) -> {
                    if (direction.equals(code) || direction.equals("A03")) {
                        collector.addInterval(
                                RESERVE_BY_BUSINESS_TYPE.getOrDefault(
                                                upperCaseField(seriesFields, "businesstype"), "reserve")
                                        + "_" + directionName + "_eur_mwh",
                                from,
                                to,
                                at.value,
                                0,
                                at.location);
                    }
                });
            case "A75" -> {
                // A series without an inBiddingZone gives the plants' consumption, not their generation.
                if (seriesFields.containsKey("inbiddingzone_domain.mrid")) {
                    collector.addInterval(
                            CarbonIntensity.generationSeriesName(fuel), from, to, at.value, 0, at.location);
                }
            }
            case "A69" -> collector.addInterval(fuel + "_forecast_mw", from, to, at.value, 0, at.location);
            default ->
                throw at.location.error(
                        "ENTSO-E documents of type " + InputLocation.quote(upperCaseField(documentFields, "type"))
                                + " are not supported; Headroom reads A44, A69, A75, A84, A85 and A86");
        }
    }

    private long resolutionS(Instant start, InputLocation location) {
        String text = upperCaseField(periodFields, "resolution");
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
            throw location.error("the resolution " + InputLocation.quote(text) + " is not a duration such as PT15M");
        }
        throw location.error("the resolution " + InputLocation.quote(text) + " is not between a second and a year");
    }

    private static String upperCaseField(Map<String, String> fields, String name) {
        return fields.getOrDefault(name, "").toUpperCase(Locale.ROOT);
    }
}
