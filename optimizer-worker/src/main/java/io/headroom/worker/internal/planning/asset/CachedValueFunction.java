package io.headroom.worker.internal.planning.asset;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.headroom.plant.Horizon;
import io.headroom.plant.ValueFunction;
import io.headroom.schemas.Outlook;
import java.util.Set;

/** A solved outlook. It serves every trigger until the outlook or the set of available actuators changes. */
record CachedValueFunction(PricedOutlook priced, Horizon horizon, ValueFunction valueFunction) {
    /**
     * One entry for each asset's planner. Solving an evicted entry again gives the same result, so the cache is not
     * part of the stage's state.
     */
    static final Cache<AssetPlanner, CachedValueFunction> CACHE = Caffeine.newBuilder()
            .maximumWeight(Runtime.getRuntime().maxMemory() / 4 / 1024)
            .weigher(
                    (AssetPlanner owner, CachedValueFunction cached) -> (int) (cached.valueFunction.sizeBytes() / 1024))
            .weakKeys()
            .executor(Runnable::run)
            .build();

    boolean isFor(Outlook outlook, Set<String> unavailable) {
        return priced.outlook().equals(outlook) && horizon.unavailable().equals(unavailable);
    }
}
