package io.headroom.cli.internal.bench;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Fleet;
import io.headroom.domain.internal.fleet.GridConnection;
import io.headroom.domain.internal.fleet.Pool;
import java.util.List;
import java.util.stream.IntStream;

/** Generates large fleets for benchmarks by copying the assets of a pattern fleet. */
public final class FleetCopies {
    private FleetCopies() {}

    /** A fleet of {@code count} copies, all in the pattern's first pool. */
    public static Fleet of(Fleet pattern, int count) {
        return of(pattern, count, count);
    }

    static Fleet of(Fleet pattern, int count, int perPool) {
        Pool original = pattern.pools().get(0);
        List<Pool> pools = IntStream.rangeClosed(0, (count - 1) / perPool)
                .mapToObj(i -> i == 0
                        ? original
                        : new Pool(original.id() + "-" + i, original.bspEan(), original.trading(), original.reserve()))
                .toList();
        List<Asset> assets = IntStream.range(0, count)
                .mapToObj(i ->
                        copy(pattern.assets().get(i % pattern.assets().size()), "copy-" + i, pools.get(i / perPool)))
                .toList();
        return new Fleet(pattern.name(), pattern.market(), pattern.forecastModels(), pools, assets, List.of());
    }

    private static Asset copy(Asset original, String id, Pool pool) {
        return new Asset(
                id,
                id,
                original.owner(),
                pool.id(),
                new GridConnection(id, "", "", Double.POSITIVE_INFINITY),
                original.mode(),
                original.model(),
                original.planning());
    }
}
