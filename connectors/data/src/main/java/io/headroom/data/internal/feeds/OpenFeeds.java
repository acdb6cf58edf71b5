package io.headroom.data.internal.feeds;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.headroom.data.internal.formats.WaterFormats;
import io.headroom.data.internal.series.Choices;
import io.headroom.data.internal.series.Haul;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.Names;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Range;
import io.headroom.settings.internal.yaml.Secrets;
import io.headroom.settings.internal.yaml.Section;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The feeds that work without a key. Where a service states no rate limit, Headroom applies a modest one. */
final class OpenFeeds {
    private static final DateTimeFormatter DAY =
            DateTimeFormatter.ofPattern("dd-MM-uuuu").withZone(ZoneId.of("Europe/Amsterdam"));
    private static final DateTimeFormatter MILLIS =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSxxx").withZone(ZoneOffset.ofHours(1));
    private static final Choices UTC = Choices.in(ZoneOffset.UTC);
    private static final int MOST_PAST_DAYS = 92;
    private static final int FORECAST_DAYS = 4;

    private final Budget water = new Budget("rijkswaterstaat", new Budget.Limit(30, Duration.ofMinutes(1)));
    private final Budget gauges = new Budget("pegelonline", new Budget.Limit(30, Duration.ofMinutes(1)));
    private final Budget weather = new Budget(
            "open-meteo",
            new Budget.Limit(300, Duration.ofMinutes(1)),
            new Budget.Limit(4_000, Duration.ofHours(1)),
            new Budget.Limit(8_000, Duration.ofDays(1)));

    /**
     * Builds the EnergyZero feed. A response covers the requested day and the days on either side, so the feed never
     * requests a day after today.
     */
    static Feed energyZero(Field field) {
        var service = new Service(
                "energyzero", field.section("base_url"), "https://public.api.energyzero.nl/public/v1", "", Map.of());
        var budget = new Budget("energyzero", new Budget.Limit(30, Duration.ofMinutes(1)));
        return new Feed(
                "energyzero",
                SeriesNames.DAY_AHEAD,
                1,
                Set.of(SeriesNames.DAY_AHEAD),
                Feed.Pace.of("PT15M PT23H P14D PT0S P3D P1D P1D"),
                List.of(budget),
                call -> service.ask(
                        call,
                        budget,
                        "/prices"
                                + Service.query(
                                        "energyType",
                                        "ENERGY_TYPE_ELECTRICITY",
                                        "date",
                                        DAY.format(Collections.min(List.of(call.from(), call.now()))),
                                        "interval",
                                        "INTERVAL_QUARTER"),
                        null,
                        UTC));
    }

    List<Feed> rijkswaterstaat(Field field) {
        Section settings = field.section("base_url", "location", "series");
        var service = new Service(
                "rijkswaterstaat", settings, "https://ddapi20-waterwebservices.rijkswaterstaat.nl", "", Map.of());
        String location = settings.get("location").id();
        String name = Names.normalise(settings.text("series", SeriesNames.SEA_LEVEL));
        return Stream.of("meting", "verwachting")
                .map(process -> {
                    boolean isLevel = process.equals("meting");
                    return new Feed(
                            "rijkswaterstaat/" + location + (isLevel ? "/level" : "/forecast"),
                            name,
                            isLevel ? 2 : Feed.FORECAST,
                            isLevel ? Set.of() : Set.of(name),
                            Feed.Pace.of(
                                    isLevel
                                            ? "PT10M P7D P7D PT26H P2D PT15M PT1H"
                                            : "PT30M P7D PT0S PT0S PT0S P3D PT0S"),
                            List.of(water),
                            call -> {
                                String body = """
                            {"Locatie": {"Code": "%s"},
                             "AquoPlusWaarnemingMetadata": {"AquoMetadata": {"Grootheid": {"Code": "WATHTE"}, "Hoedanigheid": {"Code": "NAP"}, "ProcesType": "%s"}},
                             "Periode": {"Begindatumtijd": "%s", "Einddatumtijd": "%s"}}""".formatted(
                                        location, process, MILLIS.format(call.from()), MILLIS.format(call.to()));
                                return only(
                                        service.ask(
                                                call,
                                                water,
                                                "/ONLINEWAARNEMINGENSERVICES/OphalenWaarnemingen",
                                                body,
                                                UTC),
                                        isLevel ? SeriesNames.SEA_LEVEL : WaterFormats.FORECAST,
                                        name,
                                        0);
                            });
                })
                .toList();
    }

    Feed pegelonline(Field field) {
        Section settings = field.section("base_url", "station", "series", "gauge_zero_m");
        var service = new Service(
                "pegelonline", settings, "https://www.pegelonline.wsv.de/webservices/rest-api/v2", "", Map.of());
        String station = settings.get("station").id();
        String name = Names.normalise(settings.text("series", SeriesNames.ELBE_LEVEL));
        double[] zeroM = {settings.number("gauge_zero_m", Range.LEVEL_M, Double.NaN)};
        return new Feed(
                "pegelonline/" + station,
                name,
                2,
                Set.of(),
                Feed.Pace.of("PT10M P31D P7D PT26H P2D PT15M PT1H"),
                List.of(gauges),
                call -> {
                    if (Double.isNaN(zeroM[0])) {
                        zeroM[0] = gaugeZeroM(service.bytes(
                                call, gauges, "/stations/" + station + ".json?includeTimeseries=true", null));
                    }
                    Haul haul = service.ask(
                            call,
                            gauges,
                            "/stations/" + station + "/W/measurements.json"
                                    + Service.query(
                                            "start",
                                            call.from()
                                                    .atOffset(ZoneOffset.UTC)
                                                    .format(DateTimeFormatter.ISO_OFFSET_DATE_TIME)),
                            null,
                            UTC);
                    return only(haul, WaterFormats.GAUGE, name, zeroM[0]);
                });
    }

    Feed openMeteo(Field field, Path folder) {
        Section settings = field.section(
                "base_url", "key_env", "key_file", "latitude", "longitude", "models", "ensemble", "prefix");
        String key = Secrets.find(settings, "key", folder).orElse("");
        boolean isEnsemble = settings.flag("ensemble", false);
        var service = new Service(
                "open-meteo",
                settings,
                "https://" + (key.isEmpty() ? "" : "customer-") + (isEnsemble ? "ensemble-api" : "api")
                        + ".open-meteo.com/v1",
                key,
                Map.of());
        String prefix = settings.find("prefix")
                .map(given -> Names.normalise(given.id()) + "_")
                .orElse("");
        String fixed = Service.query(
                        "latitude",
                        settings.number("latitude", new Range(-90, 90)),
                        "longitude",
                        settings.number("longitude", new Range(-180, 180)),
                        "hourly",
                        "precipitation,wind_speed_10m,wind_direction_10m,temperature_2m",
                        "wind_speed_unit",
                        "ms",
                        "timeformat",
                        "unixtime",
                        "forecast_days",
                        FORECAST_DAYS)
                + (settings.has("models") || isEnsemble
                        ? "&models=" + settings.find("models").map(Field::id).orElse("icon_eu_eps")
                        : "")
                + (key.isEmpty() ? "" : "&apikey=" + URLEncoder.encode(key, StandardCharsets.UTF_8));
        Set<String> gives = Stream.of(
                        SeriesNames.RAIN,
                        SeriesNames.WIND_SPEED,
                        SeriesNames.WIND_DIRECTION,
                        SeriesNames.AIR_TEMPERATURE)
                .map(name -> prefix + name)
                .collect(Collectors.toSet());
        return new Feed(
                "open-meteo" + (prefix.isEmpty() ? "" : "/" + settings.text("prefix", "")),
                prefix + SeriesNames.RAIN,
                1,
                gives,
                Feed.Pace.of("PT1H P100D P60D P1D P1D P4D PT0S"),
                List.of(weather),
                call -> service.ask(
                                call,
                                weather,
                                (isEnsemble ? "/ensemble" : "/forecast") + fixed + "&past_days="
                                        + Math.min(
                                                MOST_PAST_DAYS,
                                                Duration.between(call.from(), call.now())
                                                                .toDays()
                                                        + 1),
                                null,
                                UTC)
                        .mapped(column -> Stream.of(Map.entry(prefix + column.getKey(), column.getValue()))));
    }

    private static double gaugeZeroM(byte[] station) throws Setback {
        try {
            for (JsonNode series : new ObjectMapper().readTree(station).path("timeseries")) {
                if (series.path("shortname").asText().equals("W")
                        && series.at("/gaugeZero/value").isNumber()) {
                    return series.at("/gaugeZero/value").asDouble();
                }
            }
        } catch (IOException e) {
            throw Setback.fault("the station's description is damaged or cut off");
        }
        throw Setback.fault("the station states no gauge zero; set gauge_zero_m");
    }

    /** Keeps one series of the result, renames it, and adds an offset to its values. */
    private static Haul only(Haul haul, String theirs, String ours, double offset) {
        return haul.mapped(column -> Stream.of(column)
                .filter(each -> each.getKey().equals(theirs))
                .map(each -> Map.entry(
                        ours,
                        Series.of(
                                each.getValue().firstQuarter(),
                                each.getValue().endQuarter(),
                                quarter -> Numbers.tidy(each.getValue().at(quarter) + offset)))));
    }
}
