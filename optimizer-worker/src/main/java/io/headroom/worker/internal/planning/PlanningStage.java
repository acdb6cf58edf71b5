package io.headroom.worker.internal.planning;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.schemas.Topic;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.internal.stage.Memory;
import io.headroom.schemas.internal.stage.Stage;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;

/** Answers triggers, one asset to a key. Of the triggers that are waiting for an asset, only the newest is solved. */
public final class PlanningStage implements Stage {
    private static final long serialVersionUID = 1L;

    /** Backward passes are only a cache: one that was evicted is solved again, to the same result. */
    private static final Cache<Object, Solved> SOLVED = Caffeine.newBuilder()
            .maximumWeight(Runtime.getRuntime().maxMemory() / 3 / 1024)
            .weigher((Object owner, Solved solved) -> (int) (solved.value().sizeBytes() / 1024))
            .weakKeys()
            .executor(Runnable::run)
            .build();

    private final Roster roster;
    private final Policy policy;

    public PlanningStage(Roster roster, Policy policy) {
        this.roster = roster;
        this.policy = policy;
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
        return List.of(roster.asset(((Trigger) record).getAssetId()).id());
    }

    @Override
    public Handler open(String key, Memory memory) {
        return new AssetPlanner(roster, policy, roster.asset(key), memory, SOLVED);
    }

    @Override
    public boolean coalesces() {
        return true;
    }
}
