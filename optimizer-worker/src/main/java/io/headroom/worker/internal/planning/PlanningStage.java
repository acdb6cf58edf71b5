package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.schemas.Topic;
import io.headroom.schemas.Trigger;
import io.headroom.worker.internal.planning.asset.AssetPlanner;
import io.headroom.worker.internal.planning.basin.Deadline;
import io.headroom.worker.internal.planning.basin.NetworkPlanner;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;

/**
 * The stage that answers triggers with plans. Its key is one asset, or the first basin of a network. If several
 * triggers are waiting for a key, they are merged and solved once.
 */
public final class PlanningStage implements Stage {
    private static final long serialVersionUID = 1L;

    private final FleetIndex fleet;
    private final MarketPolicy policy;
    private final Deadline deadline;

    public PlanningStage(FleetIndex fleet, MarketPolicy policy, Deadline deadline) {
        this.fleet = fleet;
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
        return List.of(fleet.asset(((Trigger) record).getAssetId()).id());
    }

    @Override
    public Handler open(String key, KeyedState state) {
        Function<String, AssetPlanner> planner = id -> new AssetPlanner(fleet, policy, fleet.asset(id), state);
        return fleet.networkOf(key)
                .<Handler>map(network -> new NetworkPlanner(
                        network, policy, network.members().stream().map(planner).toList(), state, deadline))
                .orElseGet(() -> planner.apply(key));
    }

    @Override
    public boolean coalesces() {
        return true;
    }
}
