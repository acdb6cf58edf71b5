package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.ControlMode;
import io.headroom.domain.internal.fleet.Planning;
import io.headroom.domain.internal.kind.PlantKind;
import io.headroom.domain.internal.plant.PlantModel;
import io.headroom.settings.internal.text.Names;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Section;
import io.headroom.settings.internal.yaml.Value.Mapping;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads one asset, after its template has been applied. */
final class AssetReader {
    private static final String BASIN = "basin";
    private static final List<String> COMMON_KEYS =
            List.of("id", "name", "kind", "owner", "pool", "connection", "mode", "tariff", "planning");
    private static final Map<String, PlantKind> KINDS = PlantKind.all().stream()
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
    private final Connections connections;
    private final Links links;

    AssetReader(String fleetName, ZoneId zone, Set<String> poolIds, Connections connections, Links links) {
        this.fleetName = fleetName;
        this.zone = zone;
        this.poolIds = poolIds;
        this.connections = connections;
        this.links = links;
    }

    /** Returns the asset's kind, or empty for a basin. */
    static Optional<PlantKind> kindOf(Mapping asset) {
        return new Section("asset", asset)
                .find("kind")
                .map(kind -> kind.choice(
                        Stream.concat(Stream.of(BASIN), KINDS.keySet().stream()).toList()))
                .map(KINDS::get);
    }

    Asset read(Field item) {
        var field = new Field("asset", item.value());
        Optional<PlantKind> kind = kindOf(field.mapping());
        Section asset = field.section(
                Stream.concat(COMMON_KEYS.stream(), kind.map(PlantKind::keys).orElse(BasinReader.KEYS).stream())
                        .toList());
        String id = asset.get("id").id();
        try {
            String poolId = poolId(asset);
            PlantModel model = kind.isPresent()
                    ? kind.get().read(new KindSettings(asset, zone))
                    : BasinReader.read(asset, zone, links);
            return new Asset(
                    id,
                    asset.text("name", id),
                    asset.text("owner", fleetName),
                    poolId,
                    connections.of(asset, id, poolId),
                    asset.find("mode")
                            .map(mode -> mode.constant(ControlMode.class))
                            .orElse(ControlMode.SHADOW),
                    model,
                    PlanningReader.read(
                            asset,
                            model,
                            kind.map(PlantKind::horizonHours).orElse(Planning.DEFAULT.horizonHours()),
                            zone));
        } catch (BadInputException e) {
            // The line may be in a template that many assets share, so name the asset too.
            throw new BadInputException(e.getMessage() + " (asset " + id + ")", e);
        }
    }

    private String poolId(Section asset) {
        if (!asset.has("pool") && poolIds.size() == 1) {
            return poolIds.iterator().next();
        }
        String id = asset.get("pool").text();
        if (!poolIds.contains(id)) {
            throw asset.error("pool", Names.unknown("pool", id, poolIds));
        }
        return id;
    }
}
