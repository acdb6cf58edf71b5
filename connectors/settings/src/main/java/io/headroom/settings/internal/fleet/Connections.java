package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.Limits;
import io.headroom.domain.internal.fleet.Connection;
import io.headroom.settings.internal.text.Names;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Range;
import io.headroom.settings.internal.yaml.Section;
import io.headroom.settings.internal.yaml.Unique;
import io.headroom.settings.internal.yaml.Value.Scalar;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads the fleet's grid connections, both the shared ones and those of a single asset. It refuses an EAN code that is
 * used twice, and a connection with assets in two pools.
 */
final class Connections {
    private final Map<String, String> idByEan = new HashMap<>();
    private final Map<String, String> poolById = new HashMap<>();
    private final Map<String, Connection> shared;

    Connections(Section fleet) {
        List<Field> items = fleet.find("connections")
                .map(list -> list.items(Limits.ASSETS_PER_FLEET))
                .orElse(List.of());
        shared = Unique.read(items, this::readShared, Connection::id);
    }

    /** Returns the shared connection that the asset names, or else reads the asset's own connection. */
    Connection of(Section asset, String assetId, String poolId) {
        if (!(asset.mapping().get("connection") instanceof Scalar name)) {
            if (shared.containsKey(assetId)) {
                throw asset.error(
                        "connection",
                        "a shared connection has this asset's id; rename it, or write 'connection: " + assetId + "'");
            }
            return read(assetId, asset.section("connection", "ean", "brp", "limit_kw"));
        }
        Connection connection = shared.get(name.text());
        if (connection == null) {
            throw name.place().error(Names.unknown("connection", name.text(), shared.keySet()));
        }
        String otherPool = poolById.putIfAbsent(connection.id(), poolId);
        if (otherPool != null && !otherPool.equals(poolId)) {
            throw name.place()
                    .error("connection %s has assets in the pools %s and %s; all assets behind it must be in one pool"
                            .formatted(connection.id(), otherPool, poolId));
        }
        return connection;
    }

    private Connection readShared(Field item) {
        Section connection = item.section("id", "ean", "brp", "limit_kw");
        return read(connection.get("id").id(), connection);
    }

    private Connection read(String id, Section connection) {
        String ean = Ean.read(connection, "ean", 18);
        String other = ean.isEmpty() ? null : idByEan.put(ean, id);
        if (other != null) {
            throw connection.error(
                    "ean",
                    "ean " + ean + " is also that of " + other + "; list a shared connection once, under connections");
        }
        return new Connection(
                id,
                ean,
                connection.text("brp", ""),
                connection.number("limit_kw", Range.POSITIVE, Double.POSITIVE_INFINITY));
    }
}
