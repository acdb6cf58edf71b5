package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.ControlMode;
import io.headroom.domain.internal.fleet.PlanningSettings;
import io.headroom.plant.PlantKind;
import io.headroom.plant.PlantModel;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import io.headroom.settings.internal.yaml.YamlValue.Mapping;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads one asset, after its template has been applied. */
final class AssetReader {
    private static final String BASIN = "basin";
    private static final List<String> COMMON_KEYS =
            List.of("id", "name", "kind", "owner", "pool", "connection", "mode", "tariff", "planning");
    private static final Map<String, PlantKind> KINDS =
            ServiceLoader.load(PlantKind.class, PlantKind.class.getClassLoader()).stream()
                    .map(ServiceLoader.Provider::get)
                    .collect(Collectors.toMap(PlantKind::name, kind -> kind, (first, second) -> first, TreeMap::new));
    /** The keys that an asset of any kind may have. */
    static final List<String> KEYS = Stream.of(
                    COMMON_KEYS.stream(),
                    BasinReader.KEYS.stream(),
                    KINDS.values().stream().flatMap(kind -> kind.keys().stream()))
            .flatMap(keys -> keys)
            .distinct()
            .toList();

    private final String fleetName;
    private final ZoneId zone;
    private final Set<String> poolIds;
    private final ConnectionReader connectionReader;
    private final NetworkReader networkReader;

    AssetReader(
            String fleetName,
            ZoneId zone,
            Set<String> poolIds,
            ConnectionReader connectionReader,
            NetworkReader networkReader) {
        this.fleetName = fleetName;
        this.zone = zone;
        this.poolIds = poolIds;
        this.connectionReader = connectionReader;
        this.networkReader = networkReader;
    }

    /** Returns the asset's kind, or empty for a basin. */
    static Optional<PlantKind> kindOf(Mapping asset) {
        return new YamlSection("asset", asset)
                .find("kind")
                .map(kind -> kind.choice(
                        Stream.concat(Stream.of(BASIN), KINDS.keySet().stream()).toList()))
                .map(KINDS::get);
    }

    Asset read(YamlField item) {
        var field = new YamlField("asset", item.value());
        Optional<PlantKind> kind = kindOf(field.mapping());
        YamlSection asset = field.section(
                Stream.concat(COMMON_KEYS.stream(), kind.map(PlantKind::keys).orElse(BasinReader.KEYS).stream())
                        .toList());
        String id = asset.get("id").id();
        try {
            String poolId = poolId(asset);
            PlantModel model = kind.isPresent()
                    ? kind.get().read(new YamlPlantSettings(asset, zone))
                    : BasinReader.read(asset, zone, networkReader);
            return new Asset(
                    id,
                    asset.text("name", id),
                    asset.text("owner", fleetName),
                    poolId,
                    connectionReader.readFor(asset, id, poolId),
                    asset.find("mode")
                            .map(mode -> mode.enumConstant(ControlMode.class))
                            .orElse(ControlMode.SHADOW),
                    model,
                    PlanningReader.read(
                            asset,
                            model,
                            kind.map(PlantKind::defaultHorizonHours).orElse(PlanningSettings.DEFAULT.horizonHours()),
                            zone));
        } catch (BadInputException e) {
            // The line may be in a template that many assets share, so name the asset too.
            throw new BadInputException(e.getMessage() + " (asset " + id + ")", e);
        }
    }

    private String poolId(YamlSection asset) {
        if (!asset.has("pool") && poolIds.size() == 1) {
            return poolIds.iterator().next();
        }
        String id = asset.get("pool").text();
        if (!poolIds.contains(id)) {
            throw asset.error("pool", InputNames.describeUnknown("pool", id, poolIds));
        }
        return id;
    }
}
