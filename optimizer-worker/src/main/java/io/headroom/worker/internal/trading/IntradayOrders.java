package io.headroom.worker.internal.trading;

import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateValue;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.Market;
import io.headroom.schemas.Order;
import io.headroom.schemas.OrderPoint;
import io.headroom.worker.internal.pool.LaddersAndBids;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** Offers the gap between the plans and the position to the intraday market, for the next quarter-hour to close. */
final class IntradayOrders {
    /** How long into a quarter-hour the order waits for every member's new ladder. */
    private static final int LADDER_WAIT_S = 300;

    private final MarketRules market;
    private final Pool pool;
    private final LaddersAndBids laddersAndBids;
    private final PositionKeeper positions;

    private final OrderRounding rounding;

    /** The last quarter-hour whose gap was offered, or was found to be less than a lot. */
    private final StateValue<Long> lastTradedQuarter;

    IntradayOrders(
            MarketRules market, Pool pool, LaddersAndBids laddersAndBids, PositionKeeper positions, KeyedState state) {
        this.market = market;
        this.pool = pool;
        this.laddersAndBids = laddersAndBids;
        this.positions = positions;
        lastTradedQuarter = state.number("traded quarter", Long.MIN_VALUE);
        rounding = new OrderRounding(market.wholesale(), pool.trading());
    }

    void orderIfDue(Instant now, Consumer<SpecificRecord> out) {
        long running = Quarters.of(now);
        long quarter = market.firstOpenIntradayQuarter(Quarters.start(running));
        boolean isTime = laddersAndBids.hasAllLaddersOf(running)
                || Quarters.secondsBetween(Quarters.start(running), now) >= LADDER_WAIT_S;
        if (!isTime || quarter < market.firstOpenIntradayQuarter(now) || quarter <= lastTradedQuarter.get()) {
            return;
        }
        lastTradedQuarter.set(quarter);
        double mw = rounding.mw(Arrays.stream(positions.gapsKw(quarter)).sum());
        Optional<LadderStep> priced = laddersAndBids.members().stream()
                .map(asset -> laddersAndBids.step(asset, quarter))
                .filter(Objects::nonNull)
                .findFirst();
        if (mw != 0 && priced.isPresent()) {
            // The plans only left the position because that paid at this price, so it is the order's limit.
            double limitEurMwh = rounding.eurMwh(priced.get().getPriceEurMwh()
                    + Math.signum(mw) * pool.trading().deviationSpreadEurMwh());
            Instant start = Quarters.start(quarter);
            out.accept(new Order(
                    pool.id() + ":id:" + start,
                    pool.id(),
                    Market.INTRADAY,
                    now,
                    start,
                    Quarters.start(quarter + 1),
                    List.of(new OrderPoint(limitEurMwh, mw))));
        }
    }
}
