package io.headroom.data.internal.feeds;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.headroom.data.internal.formats.WaterFormats;
import io.headroom.data.internal.series.ImportOptions;
import io.headroom.data.internal.series.ImportResult;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.Secrets;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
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
final class PublicFeeds {
    private static final DateTimeFormatter DAY =
            DateTimeFormatter.ofPattern("dd-MM-uuuu").withZone(ZoneId.of("Europe/Amsterdam"));
    private static final DateTimeFormatter MILLIS =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSxxx").withZone(ZoneOffset.ofHours(1));
    private static final ImportOptions UTC = ImportOptions.inTimeZone(ZoneOffset.UTC);
    private static final int MAX_PAST_DAYS = 92;
    private static final int FORECAST_DAYS = 4;

    private final RateLimiter rijkswaterstaatLimiter =
            new RateLimiter("rijkswaterstaat", new RateLimiter.Limit(30, Duration.ofMinutes(1)));
    private final RateLimiter pegelonlineLimiter =
            new RateLimiter("pegelonline", new RateLimiter.Limit(30, Duration.ofMinutes(1)));
    private final RateLimiter openMeteoLimiter = new RateLimiter(
            "open-meteo",
            new RateLimiter.Limit(300, Duration.ofMinutes(1)),
            new RateLimiter.Limit(4_000, Duration.ofHours(1)),
            new RateLimiter.Limit(8_000, Duration.ofDays(1)));

    /**
     * Builds the EnergyZero feed. A response covers the requested day and the days on either side, so the feed never
     * requests a day after today.
     */
    static Feed energyZero(YamlField field) {
        var serviceClient = new ServiceClient(
                "energyzero", field.section("base_url"), "https://public.api.energyzero.nl/public/v1", "", Map.of());
        var rateLimiter = new RateLimiter("energyzero", new RateLimiter.Limit(30, Duration.ofMinutes(1)));
        return new Feed(
                "energyzero",
                SeriesNames.DAY_AHEAD,
                1,
                Set.of(SeriesNames.DAY_AHEAD),
                Feed.PollSchedule.parse("PT15M PT23H P14D PT0S P3D P1D P1D"),
                List.of(rateLimiter),
                fetchRequest -> serviceClient.fetchSeries(
                        fetchRequest,
                        rateLimiter,
                        "/prices"
                                + ServiceClient.query(
                                        "energyType",
                                        "ENERGY_TYPE_ELECTRICITY",
                                        "date",
                                        DAY.format(Collections.min(List.of(fetchRequest.from(), fetchRequest.now()))),
                                        "interval",
                                        "INTERVAL_QUARTER"),
                        null,
                        UTC));
    }

    List<Feed> rijkswaterstaat(YamlField field) {
        YamlSection settings = field.section("base_url", "location", "series");
        var serviceClient = new ServiceClient(
                "rijkswaterstaat", settings, "https://ddapi20-waterwebservices.rijkswaterstaat.nl", "", Map.of());
        String location = settings.get("location").id();
        String name = InputNames.normalise(settings.text("series", SeriesNames.SEA_LEVEL));
        return Stream.of("meting", "verwachting")
                .map(process -> {
                    boolean isLevel = process.equals("meting");
                    return new Feed(
                            "rijkswaterstaat/" + location + (isLevel ? "/level" : "/forecast"),
                            name,
                            isLevel ? 2 : Feed.FORECAST_PRIORITY,
                            isLevel ? Set.of() : Set.of(name),
                            Feed.PollSchedule.parse(
                                    isLevel
                                            ? "PT10M P7D P7D PT26H P2D PT15M PT1H"
                                            : "PT30M P7D PT0S PT0S PT0S P3D PT0S"),
                            List.of(rijkswaterstaatLimiter),
                            fetchRequest -> {
                                String body = """
                            {"Locatie": {"Code": "%s"},
                             "AquoPlusWaarnemingMetadata": {"AquoMetadata": {"Grootheid": {"Code": "WATHTE"}, "Hoedanigheid": {"Code": "NAP"}, "ProcesType": "%s"}},
                             "Periode": {"Begindatumtijd": "%s", "Einddatumtijd": "%s"}}""".formatted(
                                                location,
                                                process,
                                                MILLIS.format(fetchRequest.from()),
                                                MILLIS.format(fetchRequest.to()));
                                return extractSeries(
                                        serviceClient.fetchSeries(
                                                fetchRequest,
                                                rijkswaterstaatLimiter,
                                                "/ONLINEWAARNEMINGENSERVICES/OphalenWaarnemingen",
                                                body,
                                                UTC),
                                        isLevel ? SeriesNames.SEA_LEVEL : WaterFormats.LEVEL_FORECAST,
                                        name,
                                        0);
                            });
                })
                .toList();
    }

    Feed pegelonline(YamlField field) {
        YamlSection settings = field.section("base_url", "station", "series", "gauge_zero_m");
        var serviceClient = new ServiceClient(
                "pegelonline", settings, "https://www.pegelonline.wsv.de/webservices/rest-api/v2", "", Map.of());
        String station = settings.get("station").id();
        String name = InputNames.normalise(settings.text("series", SeriesNames.ELBE_LEVEL));
        double[] zeroM = {settings.number("gauge_zero_m", NumberRange.LEVEL_M, Double.NaN)};
        return new Feed(
                "pegelonline/" + station,
                name,
                2,
                Set.of(),
                Feed.PollSchedule.parse("PT10M P31D P7D PT26H P2D PT15M PT1H"),
                List.of(pegelonlineLimiter),
                fetchRequest -> {
                    if (Double.isNaN(zeroM[0])) {
                        zeroM[0] = parseGaugeZeroM(serviceClient.fetchBytes(
                                fetchRequest,
                                pegelonlineLimiter,
                                "/stations/" + station + ".json?includeTimeseries=true",
                                null));
                    }
                    ImportResult result = serviceClient.fetchSeries(
                            fetchRequest,
                            pegelonlineLimiter,
                            "/stations/" + station + "/W/measurements.json"
                                    + ServiceClient.query(
                                            "start",
                                            fetchRequest
                                                    .from()
                                                    .atOffset(ZoneOffset.UTC)
                                                    .format(DateTimeFormatter.ISO_OFFSET_DATE_TIME)),
                            null,
                            UTC);
                    return extractSeries(result, WaterFormats.GAUGE_LEVEL, name, zeroM[0]);
                });
    }

    Feed openMeteo(YamlField field, Path folder) {
        YamlSection settings = field.section(
                "base_url", "key_env", "key_file", "latitude", "longitude", "models", "ensemble", "prefix");
        String key = Secrets.find(settings, "key", folder).orElse("");
        boolean isEnsemble = settings.flag("ensemble", false);
        var serviceClient = new ServiceClient(
                "open-meteo",
                settings,
                "https://" + (key.isEmpty() ? "" : "customer-") + (isEnsemble ? "ensemble-api" : "api")
                        + ".open-meteo.com/v1",
                key,
                Map.of());
        String prefix = settings.find("prefix")
                .map(given -> InputNames.normalise(given.id()) + "_")
                .orElse("");
        String query = ServiceClient.query(
                        "latitude",
                        settings.number("latitude", new NumberRange(-90, 90)),
                        "longitude",
                        settings.number("longitude", new NumberRange(-180, 180)),
                        "hourly",
                        "precipitation,wind_speed_10m,wind_direction_10m,temperature_2m",
                        "wind_speed_unit",
                        "ms",
                        "timeformat",
                        "unixtime",
                        "forecast_days",
                        FORECAST_DAYS)
                + (settings.has("models") || isEnsemble
                        ? "&models="
                                + settings.find("models").map(YamlField::id).orElse("icon_eu_eps")
                        : "")
                + (key.isEmpty() ? "" : "&apikey=" + URLEncoder.encode(key, StandardCharsets.UTF_8));
        Set<String> providedSeries = Stream.of(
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
                providedSeries,
                Feed.PollSchedule.parse("PT1H P100D P60D P1D P1D P4D PT0S"),
                List.of(openMeteoLimiter),
                fetchRequest -> serviceClient
                        .fetchSeries(
                                fetchRequest,
                                openMeteoLimiter,
                                (isEnsemble ? "/ensemble" : "/forecast") + query + "&past_days="
                                        + Math.min(
                                                MAX_PAST_DAYS,
                                                Duration.between(fetchRequest.from(), fetchRequest.now())
                                                                .toDays()
                                                        + 1),
                                null,
                                UTC)
                        .flatMapSeries(column -> Stream.of(Map.entry(prefix + column.getKey(), column.getValue()))));
    }

    private static double parseGaugeZeroM(byte[] station) throws FetchFailure {
        try {
            for (JsonNode series : new ObjectMapper().readTree(station).path("timeseries")) {
                if (series.path("shortname").asText().equals("W")
                        && series.at("/gaugeZero/value").isNumber()) {
                    return series.at("/gaugeZero/value").asDouble();
                }
            }
        } catch (IOException e) {
            throw FetchFailure.fault("the station's description is damaged or cut off");
        }
        throw FetchFailure.fault("the station states no gauge zero; set gauge_zero_m");
    }

    /** Keeps one series of the result, renames it, and adds an offset to its values. */
    private static ImportResult extractSeries(ImportResult result, String sourceName, String newName, double offset) {
        return result.flatMapSeries(column -> Stream.of(column)
                .filter(each -> each.getKey().equals(sourceName))
                .map(each -> Map.entry(
                        newName,
                        Series.of(
                                each.getValue().firstQuarter(),
                                each.getValue().endQuarter(),
                                quarter -> Numbers.roundOffNoise(each.getValue().at(quarter) + offset)))));
    }
}
