package io.headroom.worker.internal.trading;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageClock;
import io.headroom.schemas.BidCurve;
import io.headroom.schemas.Fill;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.worker.internal.pool.LaddersAndBids;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;

/** The stage that places orders and aFRR bids, and keeps the positions. It is keyed by pool. */
public final class TradingStage implements Stage {
    public static final String NAME = "trader";

    private static final long serialVersionUID = 1L;

    private final FleetIndex fleet;
    private final MarketPolicy policy;

    public TradingStage(FleetIndex fleet, MarketPolicy policy) {
        this.fleet = fleet;
        this.policy = policy;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Set<Topic> inputs() {
        return EnumSet.of(Topic.LADDERS, Topic.CURVES, Topic.FILLS, Topic.CLOCK);
    }

    @Override
    public List<String> keysOf(SpecificRecord record) {
        return Stage.keyOfTopic(record, Phase.TRADE).stream()
                .map(key -> fleet.pool(key).id())
                .toList();
    }

    @Override
    public Handler open(String key, KeyedState state) {
        Pool pool = fleet.pool(key);
        var laddersAndBids = new LaddersAndBids(fleet, key, state);
        var dayAhead = new DayAheadOrders(fleet.market(), pool, laddersAndBids, state);
        var positions = new PositionKeeper(pool, laddersAndBids, dayAhead, state);
        var intraday = new IntradayOrders(fleet.market(), pool, laddersAndBids, positions, state);
        var bidder = new AfrrBidder(fleet.market(), pool, laddersAndBids, state);
        return (record, out) -> {
            if (record instanceof Ladder ladder) {
                if (laddersAndBids.update(ladder)) {
                    bidder.markLaddersChanged();
                }
            } else if (record instanceof BidCurve curve) {
                dayAhead.update(curve);
            } else if (record instanceof Fill fill) {
                positions.applyFill(fill, out);
            } else if (record instanceof Tick tick && new StageClock(state).advance(tick) != StageClock.Change.NONE) {
                if (policy.bidsDayAhead()) {
                    dayAhead.orderIfDue(tick.getTime(), out);
                }
                if (policy.tradesIntraday()) {
                    intraday.orderIfDue(tick.getTime(), out);
                }
                if (policy.joinsBalancing()) {
                    bidder.bidIfDue(tick.getTime(), out);
                }
            }
        };
    }
}
