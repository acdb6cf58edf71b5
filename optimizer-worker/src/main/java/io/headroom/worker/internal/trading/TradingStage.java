package io.headroom.worker.internal.trading;

import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.engine.internal.stage.Memory;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageClock;
import io.headroom.schemas.BidCurve;
import io.headroom.schemas.Fill;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.worker.internal.pool.PoolBook;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;

/** The stage that places orders and aFRR bids, and keeps the positions. It is keyed by pool. */
public final class TradingStage implements Stage {
    public static final String NAME = "trader";

    private static final long serialVersionUID = 1L;

    private final Roster roster;
    private final Policy policy;

    public TradingStage(Roster roster, Policy policy) {
        this.roster = roster;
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
        return Stage.ownKey(record, Phase.TRADE).stream()
                .map(key -> roster.pool(key).id())
                .toList();
    }

    @Override
    public Handler open(String key, Memory memory) {
        Pool pool = roster.pool(key);
        var book = new PoolBook(roster, key, memory);
        var dayAhead = new DayAheadOrders(roster.market(), pool, book, memory);
        var positions = new Positions(pool, book, dayAhead, memory);
        var intraday = new IntradayOrders(roster.market(), pool, book, positions, memory);
        var bidder = new AfrrBidder(roster.market(), pool, book, memory);
        return (record, out) -> {
            if (record instanceof Ladder ladder) {
                if (book.take(ladder)) {
                    bidder.ladderChanged();
                }
            } else if (record instanceof BidCurve curve) {
                dayAhead.take(curve);
            } else if (record instanceof Fill fill) {
                positions.take(fill, out);
            } else if (record instanceof Tick tick && new StageClock(memory).take(tick) != StageClock.Move.NONE) {
                if (policy.buysAhead()) {
                    dayAhead.act(tick.getTime(), out);
                }
                if (policy.tradesIntraday()) {
                    intraday.act(tick.getTime(), out);
                }
                if (policy.balances()) {
                    bidder.act(tick.getTime(), out);
                }
            }
        };
    }
}
