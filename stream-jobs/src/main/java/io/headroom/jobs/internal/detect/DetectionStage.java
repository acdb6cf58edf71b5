package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.jobs.internal.market.PoolStage;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Topic;
import java.util.EnumSet;
import java.util.Set;

/** The stage that decides when an asset must be planned again, and sends the planner all that it needs in a trigger. */
public final class DetectionStage extends PoolStage {
    private static final long serialVersionUID = 1L;

    public DetectionStage(FleetIndex fleet, MarketPolicy policy) {
        super(fleet, policy, Phase.DETECT);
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
    public Handler open(String key, KeyedState state) {
        return new Detector(fleet, policy, fleet.pool(key), state);
    }
}
