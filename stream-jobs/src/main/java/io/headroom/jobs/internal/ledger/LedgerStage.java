package io.headroom.jobs.internal.ledger;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.jobs.internal.market.PoolStage;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Topic;
import java.util.EnumSet;
import java.util.Set;

/** The stage that measures and prices each pool's quarter-hours, and publishes them as ledger entries. */
public final class LedgerStage extends PoolStage {
    private static final long serialVersionUID = 1L;

    public LedgerStage(FleetIndex fleet, MarketPolicy policy) {
        super(fleet, policy, Phase.SETTLE);
    }

    @Override
    public String name() {
        return "ledger";
    }

    @Override
    public Set<Topic> inputs() {
        return EnumSet.of(
                Topic.TELEMETRY,
                Topic.METER_DATA,
                Topic.PRICES,
                Topic.IMBALANCE,
                Topic.POSITIONS,
                Topic.BASELINES,
                Topic.CLOCK);
    }

    @Override
    public Handler open(String key, KeyedState state) {
        return new SettlementProcessor(fleet, fleet.pool(key), policy, state);
    }
}
