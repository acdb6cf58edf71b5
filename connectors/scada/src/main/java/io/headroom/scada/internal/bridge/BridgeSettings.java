package io.headroom.scada.internal.bridge;

import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.scada.internal.protocol.DeviceEndpoint;
import io.headroom.scada.internal.protocol.EndpointFactory;
import io.headroom.scada.internal.station.Safeguards;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.UniqueItems;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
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
 * @param deviceTexts each device's text in the file, keyed by "asset ID" or "pool ID", to detect changes on a reload
 */
public record BridgeSettings(
        Duration pollPeriod,
        long spoolBytes,
        List<PlantDevice> plants,
        Map<String, DeviceEndpoint> gateways,
        Map<String, String> deviceTexts) {
    private static final List<String> SAFEGUARD_KEYS =
            List.of("high_level_m", "dry_level_m", "starts_per_hour", "stagger_s", "stuck_min", "follow_s", "report_s");

    /** At least three heartbeats must fit in a controller's watchdog time of about 15 s. */
    private static final double MAX_POLL_S = 5;

    /** One plant, its safeguards and the endpoint at which its controller is reached. */
    public record PlantDevice(Asset asset, Safeguards safeguards, DeviceEndpoint endpoint) {}

    /** Reads the configuration file's bridge part afresh, and checks it against the fleet as it is now. */
    public static BridgeSettings read(RunConfig config) {
        return read(config.rereadBridge(), config.fleetIndex(), config.folder());
    }

    /** Reads a bridge part that was generated, as it is for simulated devices, and so has no file. */
    public static BridgeSettings parse(String yaml, FleetIndex fleet, Path folder) {
        return read(
                new YamlField("bridge", YamlTree.parse(yaml, line -> new InputLocation("the generated tag map", line))),
                fleet,
                folder);
    }

    /** Reads and checks the section. Relative paths in it are resolved against the folder. */
    public static BridgeSettings read(YamlField field, FleetIndex fleet, Path folder) {
        YamlSection bridge = field.section("poll_s", "spool_mb", "safeguards", "maps", "plants", "tso");
        Safeguards defaults = readSafeguards(bridge, Safeguards.DEFAULTS);
        var endpointFactory = new EndpointFactory(folder);
        Map<String, PlantDevice> plants = UniqueItems.read(
                bridge.find("plants")
                        .map(list -> list.items(InputLimits.ASSETS_PER_FLEET))
                        .orElse(List.of()),
                item -> readPlant(item, fleet, defaults, endpointFactory),
                plant -> plant.asset.id());
        Map<String, DeviceEndpoint> gateways = new LinkedHashMap<>();
        Map<String, String> entries = new HashMap<>();
        for (String list : List.of("plants", "tso")) {
            String key = list.equals("tso") ? "pool" : "asset";
            bridge.find(list).stream()
                    .flatMap(items -> items.items(InputLimits.ASSETS_PER_FLEET).stream())
                    .forEach(item -> Optional.ofNullable(item.mapping().get(key))
                            .ifPresent(id -> entries.put(
                                    key + " " + id.contentAsText(), item.value().contentAsText())));
        }
        for (YamlField item : bridge.items("tso")) {
            YamlSection device = item.section(withProtocolKeys("pool", "tags"));
            String id = device.get("pool").text();
            if (!fleet.hasPool(id)
                    || gateways.put(
                                    id,
                                    endpointFactory.create(
                                            "pool " + id,
                                            device,
                                            TagMapReader.readGatewayTags(device.get("tags"), fleet.membersOf(id))))
                            != null) {
                throw device.get("pool")
                        .error(InputLocation.quote(id)
                                + (fleet.hasPool(id) ? " has two gateways" : " is not in the fleet"));
            }
        }
        if (plants.isEmpty() && gateways.isEmpty()) {
            throw bridge.error("bridge: list at least one device under plants or tso");
        }
        return new BridgeSettings(
                Duration.ofMillis(Math.round(1000 * bridge.number("poll_s", new NumberRange(0.02, MAX_POLL_S), 1))),
                (long) bridge.integer("spool_mb", 1, 1_000_000, 1_000) << 20,
                List.copyOf(plants.values()),
                gateways,
                entries);
    }

    private static PlantDevice readPlant(
            YamlField item, FleetIndex fleet, Safeguards defaults, EndpointFactory endpointFactory) {
        YamlSection device = item.section(withProtocolKeys("asset", "tags", "safeguards"));
        String id = device.get("asset").text();
        if (!fleet.hasAsset(id)) {
            throw device.get("asset").error(InputLocation.quote(id) + " is not in the fleet");
        }
        Asset asset = fleet.asset(id);
        Safeguards safeguards = readSafeguards(device, defaults);
        if (!fleet.sluicesOf(asset).isEmpty()) {
            throw device.get("asset")
                    .error(InputLocation.quote(id)
                            + " has a sluice, which this bridge has no tags for; steer it from the commands topic");
        }
        asset.model().fallbackControl().thresholds().ifPresent(thresholds -> {
            double upper = Math.max(thresholds.start(), thresholds.stop());
            double lower = Math.min(thresholds.start(), thresholds.stop());
            if (safeguards.highLevelM() <= upper || safeguards.dryLevelM() >= lower) {
                throw device.error(
                        "safeguards",
                        "%s: high_level_m must be above %s and dry_level_m below %s, where its local control switches"
                                .formatted(id, Numbers.format(upper), Numbers.format(lower)));
            }
        });
        return new PlantDevice(
                asset,
                safeguards,
                endpointFactory.create(id, device, TagMapReader.readPlantTags(device.get("tags"), asset)));
    }

    private static Safeguards readSafeguards(YamlSection parent, Safeguards base) {
        YamlSection given = parent.section("safeguards", SAFEGUARD_KEYS.toArray(String[]::new));
        return new Safeguards(
                given.number("high_level_m", NumberRange.LEVEL_M, base.highLevelM()),
                given.number("dry_level_m", NumberRange.LEVEL_M, base.dryLevelM()),
                given.integer("starts_per_hour", 1, 3_600, base.startsPerHour()),
                given.number("stagger_s", new NumberRange(0, 600), base.staggerS()),
                given.number("stuck_min", NumberRange.POSITIVE, base.stuckMin()),
                given.number("follow_s", NumberRange.POSITIVE, base.followS()),
                given.number("report_s", new NumberRange(0.1, Quarters.SECONDS), base.reportS()));
    }

    private static List<String> withProtocolKeys(String... own) {
        return Stream.concat(Arrays.stream(own), EndpointFactory.PROTOCOLS.stream())
                .toList();
    }
}
