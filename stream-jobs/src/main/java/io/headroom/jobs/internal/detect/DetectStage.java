package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.engine.internal.stage.Memory;
import io.headroom.jobs.internal.market.PoolStage;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Topic;
import java.util.EnumSet;
import java.util.Set;

/** The stage that decides when an asset must be planned again, and sends the planner all that it needs in a trigger. */
public final class DetectStage extends PoolStage {
    private static final long serialVersionUID = 1L;

    public DetectStage(Roster roster, Policy policy) {
        super(roster, policy, Phase.DETECT);
    }

    @Override
    public String name() {
        return "detector";
    }

    @Override
    public Set<Topic> inputs() {
        return EnumSet.of(
                Topic.TELEMETRY,
                Topic.CONTROLS,
                Topic.PRICES,
                Topic.FORECASTS,
                Topic.IMBALANCE,
                Topic.POSITIONS,
                Topic.BACKING,
                Topic.PLANS,
                Topic.LADDERS,
                Topic.COMMANDS,
                Topic.CLOCK);
    }

    @Override
    public Handler open(String key, Memory memory) {
        return new Detector(roster, policy, roster.pool(key), memory);
    }
}
