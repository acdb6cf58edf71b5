package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.ControlMode;
import io.headroom.plant.PlantKind;
import io.headroom.plant.PlantModel;
import io.headroom.settings.internal.basin.BasinKind;
import io.headroom.settings.internal.plant.PlantKinds;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Reads one asset, after its template has been applied. */
final class AssetReader {
    private static final List<String> COMMON_KEYS =
            List.of("id", "name", "kind", "owner", "pool", "connection", "mode", "tariff", "planning");

    private final String fleetName;
    private final ZoneId zone;
    private final Set<String> poolIds;
    private final ConnectionReader connectionReader;
    private final PlantKinds kinds;

    AssetReader(
            String fleetName, ZoneId zone, Set<String> poolIds, ConnectionReader connectionReader, PlantKinds kinds) {
        this.fleetName = fleetName;
        this.zone = zone;
        this.poolIds = poolIds;
        this.connectionReader = connectionReader;
        this.kinds = kinds;
    }

    /** Returns the keys that an asset of any kind may have. */
    static List<String> allKeys(List<PlantKind> installed) {
        return Stream.concat(
                        Stream.of(COMMON_KEYS, BasinKind.KEYS),
                        installed.stream().map(PlantKind::keys))
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    Asset read(YamlField item) {
        var field = new YamlField("asset", item.value());
        PlantKind kind = kinds.kindOf(new YamlSection("asset", field.mapping()));
        YamlSection asset = field.section(
                Stream.concat(COMMON_KEYS.stream(), kind.keys().stream()).toList());
        String id = asset.get("id").id();
        try {
            String poolId = poolId(asset);
            PlantModel model = PlantKinds.readModel(kind, asset, zone);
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
                    PlanningReader.read(asset, model, kind.defaultHorizonHours(), zone));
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
