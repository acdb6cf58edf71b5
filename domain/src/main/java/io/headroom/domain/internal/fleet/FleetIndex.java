package io.headroom.domain.internal.fleet;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.basin.network.Sluice;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A fleet, indexed by the ids of its assets and pools. */
public final class FleetIndex implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Fleet definition;
    private final long edition;
    private final Map<String, Asset> assets = new HashMap<>();
    private final Map<String, Pool> pools = new LinkedHashMap<>();
    private final Map<String, List<Asset>> members = new HashMap<>();
    private final Map<String, Integer> assetsByConnection = new HashMap<>();
    private final Map<String, BasinNetwork> networks = new HashMap<>();
    private final List<String> poolIds;

    public FleetIndex(Fleet fleet) {
        this(fleet, 0);
    }

    /** @param edition a number that differs between any two versions of the fleet */
    public FleetIndex(Fleet definition, long edition) {
        this.edition = edition;
        this.definition = definition;
        definition.pools().forEach(pool -> pools.put(pool.id(), pool));
        for (Asset asset : definition.assets()) {
            assets.put(asset.id(), asset);
            members.computeIfAbsent(asset.poolId(), id -> new ArrayList<>()).add(asset);
            assetsByConnection.merge(asset.connection().id(), 1, Integer::sum);
        }
        definition.networks().forEach(network -> network.members().forEach(id -> networks.put(id, network)));
        poolIds = List.copyOf(pools.keySet());
    }

    public Fleet definition() {
        return definition;
    }

    public long edition() {
        return edition;
    }

    public MarketRules market() {
        return definition.market();
    }

    public Asset asset(String id) {
        return known(assets.get(id), "asset", id);
    }

    public Pool pool(String id) {
        return known(pools.get(id), "pool", id);
    }

    public boolean hasAsset(String id) {
        return assets.containsKey(id);
    }

    public boolean isMember(String poolId, String assetId) {
        Asset asset = assets.get(assetId);
        return asset != null && asset.poolId().equals(poolId);
    }

    public boolean hasPool(String id) {
        return pools.containsKey(id);
    }

    public List<String> poolIds() {
        return poolIds;
    }

    /** The pool's assets, in the order of the fleet file. */
    public List<Asset> membersOf(String poolId) {
        return Collections.unmodifiableList(members.getOrDefault(poolId, List.of()));
    }

    public Optional<BasinNetwork> networkOf(String assetId) {
        return Optional.ofNullable(networks.get(assetId));
    }

    /** The sluices that are steered by this asset's commands. */
    public List<Sluice> sluicesOf(Asset asset) {
        BasinNetwork network = networks.get(asset.id());
        return network == null ? List.of() : network.sluicesOf(asset.id());
    }

    /**
     * Turns an asset's conditions, given by step from quarter-hour {@code first}, into the named columns of an outlook.
     * The wind set-up at each of the asset's sluices is added.
     */
    public Map<String, List<Double>> conditionColumns(
            Asset asset, SeriesSet data, long first, List<double[]> conditions) {
        Map<String, List<Double>> columns = new LinkedHashMap<>();
        List<String> names = asset.model().conditionNames();
        IntStream.range(0, names.size())
                .forEach(i -> columns.put(
                        names.get(i), conditions.stream().map(step -> step[i]).toList()));
        sluicesOf(asset)
                .forEach(sluice -> columns.put(
                        sluice.setUpName(),
                        LongStream.range(first, first + conditions.size())
                                .mapToObj(quarter -> sluice.setUpM(data, quarter))
                                .toList()));
        return columns;
    }

    public int longestHorizonQuarters() {
        return definition.assets().stream()
                        .mapToInt(asset -> asset.planning().horizonHours())
                        .max()
                        .orElse(0)
                * Quarters.PER_HOUR;
    }

    /** Whether other assets compete with this one for a limited grid connection. */
    public boolean sharesConnection(Asset asset) {
        return Double.isFinite(asset.connection().limitKw())
                && assetsByConnection.getOrDefault(asset.connection().id(), 0) > 1;
    }

    private <T> T known(@Nullable T found, String kind, String id) {
        if (found == null) {
            throw new BadInputException("fleet %s has no %s '%s'".formatted(definition.name(), kind, id));
        }
        return found;
    }
}
