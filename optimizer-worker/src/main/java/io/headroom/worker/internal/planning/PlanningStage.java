package io.headroom.worker.internal.planning;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.schemas.Topic;
import io.headroom.schemas.Trigger;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;

/** Answers triggers, one asset or one network to a key. Of the triggers that are waiting for an asset, only the newest is solved. */
public final class PlanningStage implements Stage {
    private static final long serialVersionUID = 1L;

    /** Backward passes are only a cache: one that was evicted is solved again, to the same result. */
    private static final Cache<Object, CachedValueFunction> SOLVED = Caffeine.newBuilder()
            .maximumWeight(Runtime.getRuntime().maxMemory() / 4 / 1024)
            .weigher((Object owner, CachedValueFunction cachedValueFunction) ->
                    (int) (cachedValueFunction.sizeBytes() / 1024))
            .weakKeys()
            .executor(Runnable::run)
            .build();

    private final FleetIndex fleet;
    private final MarketPolicy marketPolicy;
    private final Deadline deadline;

    public PlanningStage(FleetIndex fleet, MarketPolicy marketPolicy, Deadline deadline) {
        this.fleet = fleet;
        this.marketPolicy = marketPolicy;
        this.deadline = deadline;
    }

    @Override
    public String name() {
        return "planner";
    }

    @Override
    public Set<Topic> inputs() {
        return EnumSet.of(Topic.TRIGGERS);
    }

    @Override
    public List<String> keysOf(SpecificRecord record) {
        return List.of(fleet.asset(((Trigger) record).getAssetId()).id());
    }

    @Override
    public Handler open(String key, KeyedState state) {
        Function<String, AssetPlanner> planner =
                id -> new AssetPlanner(fleet, marketPolicy, fleet.asset(id), state, SOLVED);
        return fleet.networkOf(key)
                .<Handler>map(basinNetwork -> new NetworkPlanner(
                        basinNetwork,
                        marketPolicy,
                        basinNetwork.members().stream().map(planner).toList(),
                        state,
                        deadline))
                .orElseGet(() -> planner.apply(key));
    }

    @Override
    public boolean coalesces() {
        return true;
    }
}
