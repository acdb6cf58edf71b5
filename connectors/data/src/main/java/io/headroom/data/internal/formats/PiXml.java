package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.SeriesCollector;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.text.Times;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** Reads time series in the Published Interface (PI) XML of Delft-FEWS. */
final class PiXml implements Consumer<XmlWalker.Element> {
    /** A quality flag of this value or higher marks an event as unreliable or missing. */
    private static final int FIRST_BAD_FLAG = 6;

    private static final Map<String, Long> SECONDS_PER_UNIT =
            Map.of("second", 1L, "minute", 60L, "hour", 3_600L, "day", 86_400L, "week", 604_800L);

    private final SeriesCollector collector;
    private final Map<String, String> header = new HashMap<>();
    private ZoneId zone = ZoneOffset.UTC;
    private long stepS;
    private Instant previousTime = Instant.MIN;
    private String seriesName = "";
    private UnitConversions.Conversion conversion = UnitConversions.NO_CONVERSION;

    PiXml(SeriesCollector collector) {
        this.collector = collector;
    }

    @Override
    public void accept(XmlWalker.Element element) {
        if (element.is("timezone") || element.is("daylightsavingobservingtimezone")) {
            zone = parseTimeZone(element);
        } else if (element.is("timestep")) {
            double multiplier = ValueParser.parseNumber(
                    element.attributes().getOrDefault("multiplier", "1"), element.location(), "multiplier");
            stepS = Math.round(Math.max(
                    0,
                    Math.min(
                            1e8,
                            SECONDS_PER_UNIT.getOrDefault(
                                            element.attribute("unit").toLowerCase(Locale.ROOT), 0L)
                                    * multiplier)));
        } else if (element.isChildOf("header")) {
            header.merge(element.name(), element.text(), (one, other) -> one + "_" + other);
        } else if (element.is("header")) {
            endHeader(element.location());
        } else if (element.is("event")) {
            readEvent(element);
        } else if (element.is("series")) {
            header.clear();
            seriesName = "";
            stepS = 0;
            previousTime = Instant.MIN;
        }
    }

    /**
     * Names the series. A parameter that has the name of a Headroom series keeps that name. Any other series is named
     * after its location and parameter, followed by its unit.
     */
    private void endHeader(InputLocation location) {
        String parameter = InputNames.normalise(header.getOrDefault("parameterid", ""));
        String locationId = header.getOrDefault("locationid", "");
        if (parameter.isEmpty() || locationId.isEmpty()) {
            throw location.error("a series needs a locationId and a parameterId");
        }
        conversion = UnitConversions.named(header.getOrDefault("units", ""));
        if (header.getOrDefault("type", "").equalsIgnoreCase("accumulative")
                && header.getOrDefault("units", "").equalsIgnoreCase("mm")
                && stepS > 0) {
            conversion = new UnitConversions.Conversion("mm_h", 3_600.0 / stepS);
        }
        boolean isHeadroomSeries = SeriesNames.ALL.contains(parameter);
        collector.setStation(isHeadroomSeries ? locationId : "");
        seriesName = isHeadroomSeries
                ? parameter
                : InputNames.normalise(String.join(
                                "_",
                                locationId,
                                parameter,
                                header.getOrDefault("qualifierid", ""),
                                header.getOrDefault("ensemblememberindex", "")))
                        .replaceAll("[._]+", "_")
                        .replaceFirst("_$", "");
        seriesName +=
                isHeadroomSeries || conversion.suffix().isEmpty() || seriesName.endsWith("_" + conversion.suffix())
                        ? ""
                        : "_" + conversion.suffix();
    }

    /** Reads one value. FEWS stamps a mean or a sum with the end of its period. */
    private void readEvent(XmlWalker.Element event) {
        InputLocation location = event.location();
        if (seriesName.isEmpty()) {
            throw location.error("an event comes before the header of its series");
        }
        previousTime =
                Times.parseAfter(previousTime, event.attribute("date") + " " + event.attribute("time"), zone, location);
        double value = ValueParser.parseNumber(event.attribute("value"), location, "value");
        boolean isMissing = value == ValueParser.parseNumber(header.get("missval"), location, "missVal")
                || ValueParser.parseNumber(event.attribute("flag"), location, "flag") >= FIRST_BAD_FLAG;
        value = isMissing ? Double.NaN : conversion.convert(value);
        if (stepS > 0 && !header.getOrDefault("type", "instantaneous").equalsIgnoreCase("instantaneous")) {
            collector.addInterval(seriesName, previousTime.minusSeconds(stepS), previousTime, value, 0, location);
        } else {
            collector.addPoint(seriesName, previousTime, value, location);
        }
    }

    private static ZoneId parseTimeZone(XmlWalker.Element element) {
        try {
            return element.text().matches("[-+]?[\\d.,]+")
                    ? ZoneOffset.ofTotalSeconds((int)
                            Math.round(3_600 * ValueParser.parseNumber(element.text(), element.location(), "timeZone")))
                    : ZoneId.of(element.text());
        } catch (DateTimeException e) {
            throw element.location().error(InputLocation.quote(element.text()) + " is not a time zone");
        }
    }
}
