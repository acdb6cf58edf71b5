package io.headroom.data.internal.feeds;

import io.headroom.data.internal.series.BiddingZones;
import io.headroom.data.internal.series.ImportOptions;
import io.headroom.data.internal.series.ImportResult;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.yaml.Secrets;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The feeds of the ENTSO-E Transparency Platform. They share one token, and therefore one rate limit. */
final class EntsoeFeeds {
    private static final List<String> FEED_NAMES = List.of(
            "day-ahead", "imbalance-prices", "imbalance-volumes", "activated-prices", "generation", "wind-solar");
    private static final DateTimeFormatter MINUTES =
            DateTimeFormatter.ofPattern("uuuuMMddHHmm").withZone(ZoneOffset.UTC);
    private static final int PAGE_SIZE = 100;
    private static final int MAX_OFFSET = 4_800;

    /** Half of the platform's limit, because the platform also counts requests by IP address. */
    private final RateLimiter limiter = new RateLimiter("entsoe", new RateLimiter.Limit(200, Duration.ofMinutes(1)));

    private final ServiceClient client;
    private final ImportOptions options;

    private EntsoeFeeds(YamlSection settings, Path folder, MarketRules market) {
        String token = Secrets.get(settings, "token", folder);
        client = new ServiceClient(
                "entsoe", settings, "https://web-api.tp.entsoe.eu/api", token, Map.of("SECURITY_TOKEN", token));
        options = ImportOptions.inTimeZone(market.zone());
    }

    static List<Feed> feeds(YamlField field, Path folder, MarketRules market) {
        YamlSection settings = field.section("base_url", "token_env", "token_file", "data", "zone", "control_area");
        var entsoeFeeds = new EntsoeFeeds(settings, folder, market);
        String zone = BiddingZones.eicOrSelf(settings.text("zone", market.areaEic()));
        String area = BiddingZones.eicOrSelf(settings.text("control_area", zone));
        return FeedConfigReader.selectedFeeds(settings, FEED_NAMES).stream()
                .map(feedName -> entsoeFeeds.feed(feedName, zone, area))
                .toList();
    }

    /** Builds the named feed. A window of seven days is within every limit that the platform has had. */
    private Feed feed(String feedName, String zone, String area) {
        return switch (feedName) {
            case "day-ahead" ->
                feed(
                        feedName,
                        SeriesNames.DAY_AHEAD,
                        2,
                        "PT10M P7D P270D P1D P7D P2D P1D",
                        "documentType",
                        "A44",
                        "in_Domain",
                        zone,
                        "out_Domain",
                        zone,
                        "contract_MarketAgreement.type",
                        "A01");
            case "imbalance-prices" ->
                feed(
                        feedName,
                        SeriesNames.SHORTAGE,
                        1,
                        "PT30M P7D P180D P7D P13D PT0S P4D",
                        "documentType",
                        "A85",
                        "controlArea_Domain",
                        area);
            case "imbalance-volumes" ->
                feed(
                        feedName,
                        "imbalance_volume_mwh",
                        1,
                        "PT30M P7D P7D P2D P2D PT0S P2D",
                        "documentType",
                        "A86",
                        "controlArea_Domain",
                        area);
            case "activated-prices" ->
                feed(
                        feedName,
                        SeriesNames.AFRR_UP,
                        1,
                        "PT30M P7D P7D P2D P2D PT0S P2D",
                        "documentType",
                        "A84",
                        "controlArea_Domain",
                        area,
                        "processType",
                        "A16",
                        "businessType",
                        "A96");
            case "generation" ->
                feed(
                        feedName,
                        SeriesNames.CO2,
                        1,
                        "PT1H P7D P7D P2D P7D PT0S P1D",
                        "documentType",
                        "A75",
                        "in_Domain",
                        zone,
                        "processType",
                        "A16");
            default ->
                feed(
                        feedName,
                        "solar_forecast_mw",
                        1,
                        "PT1H P7D P1D P1D P1D P2D PT0S",
                        "documentType",
                        "A69",
                        "in_Domain",
                        zone,
                        "processType",
                        "A01");
        };
    }

    private Feed feed(String feedName, String primarySeries, int priority, String schedule, Object... parameters) {
        return new Feed(
                "entsoe/" + feedName,
                primarySeries,
                priority,
                Set.of(primarySeries),
                Feed.PollSchedule.parse(schedule),
                List.of(limiter),
                fetchRequest -> {
                    String query = ServiceClient.query(parameters) + "&periodStart="
                            + MINUTES.format(fetchRequest.from()) + "&periodEnd=" + MINUTES.format(fetchRequest.to());
                    ImportResult all = ImportResult.EMPTY;
                    for (int offset = 0; offset <= MAX_OFFSET; offset += PAGE_SIZE) {
                        ImportResult page = client.fetchSeries(
                                fetchRequest, limiter, query + (offset == 0 ? "" : "&offset=" + offset), null, options);
                        all = all.overlaidWith(page);
                        if (page.timeSeriesCount() < PAGE_SIZE || !primarySeries.equals(SeriesNames.DAY_AHEAD)) {
                            break;
                        }
                    }
                    return all;
                });
    }
}
