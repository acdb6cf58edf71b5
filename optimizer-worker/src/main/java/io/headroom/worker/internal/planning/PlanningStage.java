package io.headroom.worker.internal.planning;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.engine.internal.stage.Memory;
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
    private static final Cache<Object, Solved> SOLVED = Caffeine.newBuilder()
            .maximumWeight(Runtime.getRuntime().maxMemory() / 4 / 1024)
            .weigher((Object owner, Solved solved) -> (int) (solved.sizeBytes() / 1024))
            .weakKeys()
            .executor(Runnable::run)
            .build();

    private final Roster roster;
    private final Policy policy;
    private final Deadline deadline;

    public PlanningStage(Roster roster, Policy policy, Deadline deadline) {
        this.roster = roster;
        this.policy = policy;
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
        return List.of(roster.asset(((Trigger) record).getAssetId()).id());
    }

    @Override
    public Handler open(String key, Memory memory) {
        Function<String, AssetPlanner> planner =
                id -> new AssetPlanner(roster, policy, roster.asset(id), memory, SOLVED);
        return roster.networkOf(key)
                .<Handler>map(network -> new NetworkPlanner(
                        network, policy, network.members().stream().map(planner).toList(), memory, deadline))
                .orElseGet(() -> planner.apply(key));
    }

    @Override
    public boolean coalesces() {
        return true;
    }
}
