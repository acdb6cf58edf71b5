package io.headroom.data.internal.feeds;

import io.headroom.data.internal.series.ImportOptions;
import io.headroom.data.internal.series.ImportResult;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.yaml.Secrets;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** TenneT's feeds. Each path has its own rate limit, and exceeding one can get the key blocked. */
final class TennetFeeds {
    private static final List<String> FEED_NAMES = List.of("balance-delta", "settlement-prices", "merit-order");
    private static final ZoneId DUTCH_TIME = ZoneId.of("Europe/Amsterdam");
    private static final DateTimeFormatter LOCAL_TIME =
            DateTimeFormatter.ofPattern("dd-MM-uuuu HH:mm:ss").withZone(DUTCH_TIME);
    private static final Duration MAX_BALANCE_DELTA_RANGE = Duration.ofMinutes(225);

    /**
     * The periods of the rate limits include a margin, because requests can arrive closer together than they were sent.
     */
    private static final RateLimiter.Limit PER_SECOND_LIMIT = new RateLimiter.Limit(1, Duration.ofSeconds(2));

    private static final Duration MINUTE_WITH_MARGIN = Duration.ofSeconds(65);
    private static final Duration LATEST_PATH_COVERS = Duration.ofMinutes(30);

    private final ServiceClient client;

    private TennetFeeds(ServiceClient client) {
        this.client = client;
    }

    static List<Feed> feeds(YamlField field, Path folder) {
        YamlSection settings = field.section("base_url", "key_env", "key_file", "data");
        String key = Secrets.get(settings, "key", folder);
        var tennetFeeds = new TennetFeeds(new ServiceClient(
                "tennet",
                settings,
                "https://api.tennet.eu/publications/v1",
                key,
                Map.of("apikey", key, "Accept", "application/json")));
        return FeedConfigReader.selectedFeeds(settings, FEED_NAMES).stream()
                .map(feedName -> switch (feedName) {
                    case "balance-delta" -> tennetFeeds.balanceDelta();
                    case "settlement-prices" ->
                        tennetFeeds.dateRangeFeed(
                                feedName,
                                "/settlement-prices",
                                SeriesNames.SHORTAGE,
                                "PT2H P27D P180D P13D P13D PT0S P4D",
                                5,
                                25);
                    default ->
                        tennetFeeds.dateRangeFeed(
                                feedName,
                                "/merit-order-list",
                                "merit_up_1mw_eur_mwh",
                                "PT15M PT1H PT1H PT30M PT2H PT15M PT2H",
                                10,
                                600);
                })
                .toList();
    }

    private Feed dateRangeFeed(
            String feedName,
            String path,
            String primarySeries,
            String schedule,
            int requestsPerMinute,
            int requestsPerDay) {
        var rateLimiter = new RateLimiter(
                "tennet-" + feedName,
                PER_SECOND_LIMIT,
                new RateLimiter.Limit(requestsPerMinute, MINUTE_WITH_MARGIN),
                new RateLimiter.Limit(requestsPerDay, Duration.ofDays(1).plus(MINUTE_WITH_MARGIN)));
        return new Feed(
                "tennet/" + feedName,
                primarySeries,
                2,
                Set.of(primarySeries),
                Feed.PollSchedule.parse(schedule),
                List.of(rateLimiter),
                fetchRequest -> fetchRange(fetchRequest, rateLimiter, path, fetchRequest.from(), fetchRequest.to()));
    }

    /**
     * Builds the balance delta feed. The last half hour may be requested often, but older data only eight times a day.
     */
    private Feed balanceDelta() {
        var latest = new RateLimiter("tennet-latest", PER_SECOND_LIMIT, new RateLimiter.Limit(10, MINUTE_WITH_MARGIN));
        var older = new RateLimiter(
                "tennet-balance-delta",
                new RateLimiter.Limit(1, Duration.ofHours(3).plus(MINUTE_WITH_MARGIN)));
        return new Feed(
                "tennet/balance-delta",
                SeriesNames.MID,
                2,
                Set.of(SeriesNames.MID),
                Feed.PollSchedule.parse("PT12S PT5H PT0S PT0S PT3H30M PT15M PT30M"),
                List.of(latest, older),
                fetchRequest -> {
                    ImportResult recent = client.fetchSeries(
                            fetchRequest,
                            latest,
                            "/balance-delta-high-res/latest",
                            null,
                            ImportOptions.inTimeZone(ZoneOffset.UTC));
                    if (fetchRequest
                            .from()
                            .plus(LATEST_PATH_COVERS)
                            .plusSeconds(Quarters.SECONDS)
                            .isBefore(fetchRequest.now())) {
                        try {
                            return fetchRange(
                                            fetchRequest,
                                            older,
                                            "/balance-delta-high-res",
                                            Collections.max(List.of(
                                                    fetchRequest.from(),
                                                    fetchRequest.now().minus(MAX_BALANCE_DELTA_RANGE))),
                                            fetchRequest.now())
                                    .overlaidWith(recent);
                        } catch (FetchFailure e) {
                            // The recent data matters more than the gap, which a later poll requests again.
                            return recent;
                        }
                    }
                    return recent;
                });
    }

    private ImportResult fetchRange(
            FetchRequest fetchRequest, RateLimiter rateLimiter, String path, Instant from, Instant to)
            throws FetchFailure {
        return client.fetchSeries(
                fetchRequest,
                rateLimiter,
                path + ServiceClient.query("date_from", LOCAL_TIME.format(from), "date_to", LOCAL_TIME.format(to)),
                null,
                ImportOptions.inTimeZone(DUTCH_TIME));
    }
}
