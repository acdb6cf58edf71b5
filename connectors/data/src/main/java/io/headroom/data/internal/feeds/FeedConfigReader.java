package io.headroom.data.internal.feeds;

import io.headroom.data.internal.series.BiddingZones;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import io.headroom.settings.internal.yaml.YamlValue;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the {@code feeds} section of a run configuration, which docs/feeds.md describes. */
public final class FeedConfigReader {
    private FeedConfigReader() {}

    /** Reads the configured feeds. The configuration must have a {@code feeds} section. */
    public static List<Feed> read(RunConfig config) {
        return read(
                config.feeds().orElseThrow(),
                config.folder(),
                config.fleetIndex().market());
    }

    /** Builds the configured feeds. Relative paths are resolved against the folder. */
    public static List<Feed> read(YamlField field, Path folder, MarketRules market) {
        YamlSection settings =
                field.section("entsoe", "tennet", "energyzero", "rijkswaterstaat", "pegelonline", "open_meteo");
        var publicFeeds = new PublicFeeds();
        List<Feed> feeds = new ArrayList<>();
        settings.find("entsoe").ifPresent(each -> feeds.addAll(EntsoeFeeds.feeds(each, folder, market)));
        for (String dutch : List.of("tennet", "energyzero")) {
            if (settings.mapping().entries().containsKey(dutch)
                    && !BiddingZones.codeOrSelf(market.areaEic()).equals("NL")) {
                throw settings.error(
                        dutch, dutch + " has only Dutch prices, but the fleet's market is " + market.profile());
            }
        }
        settings.find("tennet").ifPresent(each -> feeds.addAll(TennetFeeds.feeds(each, folder)));
        // EnergyZero needs no setting, so its key without a value turns it on.
        if (settings.mapping().entries().containsKey("energyzero")) {
            feeds.add(PublicFeeds.energyZero(settings.find("energyzero")
                    .orElseGet(() -> new YamlField(
                            "energyzero",
                            YamlValue.Mapping.empty(settings.mapping().location())))));
        }
        settings.items("rijkswaterstaat").forEach(each -> feeds.addAll(publicFeeds.rijkswaterstaat(each)));
        settings.items("pegelonline").forEach(each -> feeds.add(publicFeeds.pegelonline(each)));
        settings.items("open_meteo").forEach(each -> feeds.add(publicFeeds.openMeteo(each, folder)));
        Map<String, Feed> sources = new HashMap<>();
        for (Feed feed : feeds) {
            for (String claim : List.of(feed.id(), feed.primarySeries() + " " + feed.priority())) {
                Feed other = sources.putIfAbsent(claim, feed);
                if (other != null) {
                    throw settings.error("%s and %s would both give %s; set series or prefix for one of them"
                            .formatted(other.id(), feed.id(), feed.primarySeries()));
                }
            }
        }
        return feeds;
    }

    /** Returns the feeds that a service's {@code data} key selects, or all of them if the key is absent. */
    static List<String> selectedFeeds(YamlSection settings, List<String> known) {
        return settings.has("data")
                ? settings.get("data").nonEmptyItems().stream()
                        .map(item -> item.choice(known))
                        .distinct()
                        .toList()
                : known;
    }
}
