package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.fleet.GridConnection;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.UniqueItems;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import io.headroom.settings.internal.yaml.YamlValue.Scalar;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads the fleet's grid connections, both the shared ones and those of a single asset. It refuses an EAN code that is
 * used twice, and a connection with assets in two pools.
 */
final class ConnectionReader {
    private final Map<String, String> idByEan = new HashMap<>();
    private final Map<String, String> poolById = new HashMap<>();
    private final Map<String, GridConnection> shared;

    ConnectionReader(YamlSection fleet) {
        List<YamlField> items = fleet.find("connections")
                .map(list -> list.items(InputLimits.ASSETS_PER_FLEET))
                .orElse(List.of());
        shared = UniqueItems.read(items, this::readShared, GridConnection::id);
    }

    /** Returns the shared connection that the asset names, or else reads the asset's own connection. */
    GridConnection readFor(YamlSection asset, String assetId, String poolId) {
        if (!(asset.mapping().get("connection") instanceof Scalar name)) {
            if (shared.containsKey(assetId)) {
                throw asset.error(
                        "connection",
                        "a shared connection has this asset's id; rename it, or write 'connection: " + assetId + "'");
            }
            return read(assetId, asset.section("connection", "ean", "brp", "limit_kw"));
        }
        GridConnection gridConnection = shared.get(name.text());
        if (gridConnection == null) {
            throw name.location().error(InputNames.describeUnknown("connection", name.text(), shared.keySet()));
        }
        String otherPool = poolById.putIfAbsent(gridConnection.id(), poolId);
        if (otherPool != null && !otherPool.equals(poolId)) {
            throw name.location()
                    .error("connection %s has assets in the pools %s and %s; all assets behind it must be in one pool"
                            .formatted(gridConnection.id(), otherPool, poolId));
        }
        return gridConnection;
    }

    private GridConnection readShared(YamlField item) {
        YamlSection connection = item.section("id", "ean", "brp", "limit_kw");
        return read(connection.get("id").id(), connection);
    }

    private GridConnection read(String id, YamlSection connection) {
        String ean = EanReader.read(connection, "ean", 18);
        String other = ean.isEmpty() ? null : idByEan.put(ean, id);
        if (other != null) {
            throw connection.error(
                    "ean",
                    "ean " + ean + " is also used by " + other + "; list a shared connection once, under connections");
        }
        return new GridConnection(
                id,
                ean,
                connection.text("brp", ""),
                connection.number("limit_kw", NumberRange.POSITIVE, Double.POSITIVE_INFINITY));
    }
}
