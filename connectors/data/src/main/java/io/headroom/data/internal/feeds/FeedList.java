package io.headroom.data.internal.feeds;

import io.headroom.data.internal.series.Zones;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Section;
import io.headroom.settings.internal.yaml.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the {@code feeds} section of a run configuration, which docs/feeds.md describes. */
public final class FeedList {
    private FeedList() {}

    /** Reads the feeds of a configuration that has a feeds part. */
    public static List<Feed> read(RunConfig config) {
        return read(
                config.feeds().orElseThrow(), config.folder(), config.roster().market());
    }

    /** Builds the configured feeds. Relative paths are resolved against the folder. */
    public static List<Feed> read(Field field, Path folder, MarketRules market) {
        Section settings =
                field.section("entsoe", "tennet", "energyzero", "rijkswaterstaat", "pegelonline", "open_meteo");
        var open = new OpenFeeds();
        List<Feed> feeds = new ArrayList<>();
        settings.find("entsoe").ifPresent(each -> feeds.addAll(Entsoe.feeds(each, folder, market)));
        for (String dutch : List.of("tennet", "energyzero")) {
            if (settings.mapping().entries().containsKey(dutch)
                    && !Zones.codeOrSelf(market.areaEic()).equals("NL")) {
                throw settings.error(dutch, dutch + " has Dutch prices, and the fleet's market is " + market.profile());
            }
        }
        settings.find("tennet").ifPresent(each -> feeds.addAll(Tennet.feeds(each, folder)));
        // EnergyZero needs no setting, so its key without a value turns it on.
        if (settings.mapping().entries().containsKey("energyzero")) {
            feeds.add(OpenFeeds.energyZero(settings.find("energyzero")
                    .orElseGet(() -> new Field(
                            "energyzero", Value.Mapping.empty(settings.mapping().place())))));
        }
        settings.items("rijkswaterstaat").forEach(each -> feeds.addAll(open.rijkswaterstaat(each)));
        settings.items("pegelonline").forEach(each -> feeds.add(open.pegelonline(each)));
        settings.items("open_meteo").forEach(each -> feeds.add(open.openMeteo(each, folder)));
        Map<String, Feed> sources = new HashMap<>();
        for (Feed feed : feeds) {
            for (String claim : List.of(feed.id(), feed.leads() + " " + feed.authority())) {
                Feed other = sources.putIfAbsent(claim, feed);
                if (other != null) {
                    throw settings.error("%s and %s would both give %s; set series or prefix for one"
                            .formatted(other.id(), feed.id(), feed.leads()));
                }
            }
        }
        return feeds;
    }

    /** Returns the feeds that a service's {@code data} key selects, or all of them if the key is absent. */
    static List<String> data(Section settings, List<String> known) {
        return settings.has("data")
                ? settings.get("data").someItems().stream()
                        .map(item -> item.choice(known))
                        .distinct()
                        .toList()
                : known;
    }
}
