package io.headroom.scada.internal.bridge;

import io.headroom.domain.internal.Limits;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.LevelControl;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.scada.internal.link.Endpoint;
import io.headroom.scada.internal.link.Endpoints;
import io.headroom.scada.internal.station.Safeguards;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.text.Place;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Range;
import io.headroom.settings.internal.yaml.Section;
import io.headroom.settings.internal.yaml.Unique;
import io.headroom.settings.internal.yaml.YamlTree;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The {@code bridge} section of a configuration file, with every tag map checked.
 *
 * @param spoolBytes the limit on what is kept on disk while Kafka is down
 * @param entries each device's text in the file, keyed by "asset ID" or "pool ID", to detect changes on a reload
 */
public record BridgeSettings(
        Duration poll,
        long spoolBytes,
        List<Plant> plants,
        Map<String, Endpoint> gateways,
        Map<String, String> entries) {
    private static final List<String> SAFEGUARDS =
            List.of("high_level_m", "dry_level_m", "starts_per_hour", "stagger_s", "stuck_min", "follow_s", "report_s");

    /** At least three heartbeats must fit in a controller's watchdog time of about 15 s. */
    private static final double LONGEST_POLL_S = 5;

    /** One plant, its safeguards and the endpoint at which its controller is reached. */
    public record Plant(Asset asset, Safeguards safeguards, Endpoint endpoint) {}

    /** Reads the configuration file's bridge part afresh, and checks it against the fleet as it is now. */
    public static BridgeSettings read(RunConfig config) {
        return read(config.rereadBridge(), config.roster(), config.folder());
    }

    /** Reads a bridge part that was generated, as it is for simulated devices, and so has no file. */
    public static BridgeSettings parse(String yaml, Roster roster, Path folder) {
        return read(
                new Field("bridge", YamlTree.parse(yaml, line -> new Place("the generated tag map", line))),
                roster,
                folder);
    }

    /** Reads and checks the section. Relative paths in it are resolved against the folder. */
    public static BridgeSettings read(Field field, Roster roster, Path folder) {
        Section bridge = field.section("poll_s", "spool_mb", "safeguards", "maps", "plants", "tso");
        Safeguards usual = safeguards(bridge, Safeguards.USUAL);
        var endpoints = new Endpoints(folder);
        Map<String, Plant> plants = Unique.read(
                bridge.find("plants")
                        .map(list -> list.items(Limits.ASSETS_PER_FLEET))
                        .orElse(List.of()),
                item -> plant(item, roster, usual, endpoints),
                plant -> plant.asset.id());
        Map<String, Endpoint> gateways = new LinkedHashMap<>();
        Map<String, String> entries = new HashMap<>();
        for (String list : List.of("plants", "tso")) {
            String key = list.equals("tso") ? "pool" : "asset";
            bridge.find(list).stream()
                    .flatMap(items -> items.items(Limits.ASSETS_PER_FLEET).stream())
                    .forEach(item -> Optional.ofNullable(item.mapping().get(key))
                            .ifPresent(id -> entries.put(
                                    key + " " + id.content(), item.value().content())));
        }
        for (Field item : bridge.items("tso")) {
            Section device = item.section(keys("pool", "tags"));
            String id = device.get("pool").text();
            if (!roster.hasPool(id)
                    || gateways.put(
                                    id,
                                    endpoints.read(
                                            "pool " + id,
                                            device,
                                            TagMaps.ofGateway(device.get("tags"), roster.membersOf(id))))
                            != null) {
                throw device.get("pool")
                        .error(Place.quote(id) + (roster.hasPool(id) ? " has two gateways" : " is not in the fleet"));
            }
        }
        if (plants.isEmpty() && gateways.isEmpty()) {
            throw bridge.error("bridge: plants or tso is needed");
        }
        return new BridgeSettings(
                Duration.ofMillis(Math.round(1000 * bridge.number("poll_s", new Range(0.02, LONGEST_POLL_S), 1))),
                (long) bridge.whole("spool_mb", 1, 1_000_000, 1_000) << 20,
                List.copyOf(plants.values()),
                gateways,
                entries);
    }

    private static Plant plant(Field item, Roster roster, Safeguards usual, Endpoints endpoints) {
        Section device = item.section(keys("asset", "tags", "safeguards"));
        String id = device.get("asset").text();
        if (!roster.hasAsset(id)) {
            throw device.get("asset").error(Place.quote(id) + " is not in the fleet");
        }
        Asset asset = roster.asset(id);
        Safeguards safeguards = safeguards(device, usual);
        if (!roster.sluicesOf(asset).isEmpty()) {
            throw device.get("asset")
                    .error(Place.quote(id)
                            + " has a sluice, which this bridge has no tags for; steer it from the commands topic");
        }
        LevelControl levels = asset.model() instanceof Basin basin ? basin.levelControl() : null;
        if (levels != null
                && (safeguards.highLevelM() <= levels.startM() || safeguards.dryLevelM() >= levels.stopM())) {
            throw device.error(
                    "safeguards",
                    "%s: high_level_m must be above its start level (%s), and dry_level_m below its stop level (%s)"
                            .formatted(id, Numbers.show(levels.startM()), Numbers.show(levels.stopM())));
        }
        return new Plant(asset, safeguards, endpoints.read(id, device, TagMaps.ofPlant(device.get("tags"), asset)));
    }

    private static Safeguards safeguards(Section parent, Safeguards base) {
        Section given = parent.section("safeguards", SAFEGUARDS.toArray(String[]::new));
        return new Safeguards(
                given.number("high_level_m", Range.LEVEL_M, base.highLevelM()),
                given.number("dry_level_m", Range.LEVEL_M, base.dryLevelM()),
                given.whole("starts_per_hour", 1, 3_600, base.startsPerHour()),
                given.number("stagger_s", new Range(0, 600), base.staggerS()),
                given.number("stuck_min", Range.POSITIVE, base.stuckMin()),
                given.number("follow_s", Range.POSITIVE, base.followS()),
                given.number("report_s", new Range(0.1, Quarters.SECONDS), base.reportS()));
    }

    private static List<String> keys(String... own) {
        return Stream.concat(Arrays.stream(own), Endpoints.PROTOCOLS.stream()).toList();
    }
}
