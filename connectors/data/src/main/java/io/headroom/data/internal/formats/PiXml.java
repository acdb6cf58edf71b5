package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.Harvest;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.Names;
import io.headroom.settings.internal.text.Place;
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
final class PiXml implements Consumer<Xml.Element> {
    /** A quality flag of this value or higher marks an event as unreliable or missing. */
    private static final int FIRST_BAD_FLAG = 6;

    private static final Map<String, Long> UNIT_S =
            Map.of("second", 1L, "minute", 60L, "hour", 3_600L, "day", 86_400L, "week", 604_800L);

    private final Harvest harvest;
    private final Map<String, String> header = new HashMap<>();
    private ZoneId zone = ZoneOffset.UTC;
    private long stepS;
    private Instant previous = Instant.MIN;
    private String name = "";
    private Units.Unit unit = Units.SAME;

    PiXml(Harvest harvest) {
        this.harvest = harvest;
    }

    @Override
    public void accept(Xml.Element element) {
        if (element.is("timezone") || element.is("daylightsavingobservingtimezone")) {
            zone = zone(element);
        } else if (element.is("timestep")) {
            double multiplier =
                    Figures.number(element.attributes().getOrDefault("multiplier", "1"), element.place(), "multiplier");
            stepS = Math.round(Math.max(
                    0,
                    Math.min(
                            1e8,
                            UNIT_S.getOrDefault(element.attribute("unit").toLowerCase(Locale.ROOT), 0L) * multiplier)));
        } else if (element.isIn("header")) {
            header.merge(element.name(), element.text(), (one, other) -> one + "_" + other);
        } else if (element.is("header")) {
            endHeader(element.place());
        } else if (element.is("event")) {
            event(element);
        } else if (element.is("series")) {
            header.clear();
            name = "";
            stepS = 0;
            previous = Instant.MIN;
        }
    }

    /**
     * Names the series. A parameter that has the name of a Headroom series keeps that name. Any other series is named
     * after its location and parameter, followed by its unit.
     */
    private void endHeader(Place place) {
        String parameter = Names.normalise(header.getOrDefault("parameterid", ""));
        String location = header.getOrDefault("locationid", "");
        if (parameter.isEmpty() || location.isEmpty()) {
            throw place.error("a series needs a locationId and a parameterId");
        }
        unit = Units.named(header.getOrDefault("units", ""));
        if (header.getOrDefault("type", "").equalsIgnoreCase("accumulative")
                && header.getOrDefault("units", "").equalsIgnoreCase("mm")
                && stepS > 0) {
            unit = new Units.Unit("mm_h", 3_600.0 / stepS);
        }
        boolean isOurs = SeriesNames.ALL.contains(parameter);
        harvest.atStation(isOurs ? location : "");
        name = isOurs
                ? parameter
                : Names.normalise(String.join(
                                "_",
                                location,
                                parameter,
                                header.getOrDefault("qualifierid", ""),
                                header.getOrDefault("ensemblememberindex", "")))
                        .replaceAll("[._]+", "_")
                        .replaceFirst("_$", "");
        name += isOurs || unit.suffix().isEmpty() || name.endsWith("_" + unit.suffix()) ? "" : "_" + unit.suffix();
    }

    /** Reads one value. FEWS stamps a mean or a sum with the end of its period. */
    private void event(Xml.Element event) {
        Place place = event.place();
        if (name.isEmpty()) {
            throw place.error("an event comes before its series' header");
        }
        previous = Times.after(previous, event.attribute("date") + " " + event.attribute("time"), zone, place);
        double value = Figures.number(event.attribute("value"), place, "value");
        boolean isMissing = value == Figures.number(header.get("missval"), place, "missVal")
                || Figures.number(event.attribute("flag"), place, "flag") >= FIRST_BAD_FLAG;
        value = isMissing ? Double.NaN : unit.convert(value);
        if (stepS > 0 && !header.getOrDefault("type", "instantaneous").equalsIgnoreCase("instantaneous")) {
            harvest.span(name, previous.minusSeconds(stepS), previous, value, 0, place);
        } else {
            harvest.point(name, previous, value, place);
        }
    }

    private static ZoneId zone(Xml.Element element) {
        try {
            return element.text().matches("[-+]?[\\d.,]+")
                    ? ZoneOffset.ofTotalSeconds(
                            (int) Math.round(3_600 * Figures.number(element.text(), element.place(), "timeZone")))
                    : ZoneId.of(element.text());
        } catch (DateTimeException e) {
            throw element.place().error(Place.quote(element.text()) + " is no time zone");
        }
    }
}
