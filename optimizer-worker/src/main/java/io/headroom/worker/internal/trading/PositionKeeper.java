package io.headroom.worker.internal.trading;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.market.Apportionment;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StageClock;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Fill;
import io.headroom.schemas.FillStatus;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.Market;
import io.headroom.schemas.Position;
import io.headroom.schemas.Trade;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.schemas.internal.records.Trades;
import io.headroom.worker.internal.pool.LaddersAndBids;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Apportions each fill over the pool's members, and publishes the position of every quarter-hour that it changes. */
final class PositionKeeper {
    private static final int KEPT_QUARTERS = 16 * Quarters.PER_DAY;
    private static final int MAX_FILL_QUARTERS = 100;

    private final Pool pool;
    private final LaddersAndBids laddersAndBids;
    private final DayAheadOrders dayAhead;
    private final StageClock clock;
    private final StateTable<Position> positions;

    PositionKeeper(Pool pool, LaddersAndBids laddersAndBids, DayAheadOrders dayAhead, KeyedState state) {
        this.pool = pool;
        this.laddersAndBids = laddersAndBids;
        this.dayAhead = dayAhead;
        clock = new StageClock(state);
        positions = state.table(Position.class).keepEncoded();
    }

    void applyFill(Fill fill, Consumer<SpecificRecord> out) {
        long first = Quarters.of(fill.getStart());
        long end = Quarters.of(fill.getEnd());
        if (!Quarters.isBoundary(fill.getStart())
                || !Quarters.isBoundary(fill.getEnd())
                || end <= first
                || end - first > MAX_FILL_QUARTERS
                || !Double.isFinite(fill.getMw() + fill.getEurMwh())) {
            throw new BadInputException("fill " + fill.getId()
                    + " needs a volume, a price and a period of whole quarter-hours within a day");
        }
        long oldest = Quarters.of(clock.now()) - KEPT_QUARTERS;
        if (first < oldest) {
            throw new BadInputException(
                    "fill " + fill.getId() + " is for a quarter-hour whose position is no longer kept");
        }
        positions.removeBefore(oldest);
        if (fill.getStatus() == FillStatus.REJECTED) {
            out.accept(Alarms.of(
                    AlarmKind.ORDER_FAILED,
                    pool.id(),
                    fill.getKnownAt(),
                    "order " + fill.getId() + " was rejected, so its energy will be settled as a deviation"));
        }
        String id = fill.getId() + "@" + fill.getStart();
        // The loop looks past the fill's end, because a correction may end earlier than the fill that it replaces.
        for (long quarter = first; quarter < first + MAX_FILL_QUARTERS; quarter++) {
            Position held = positions.get(quarter);
            List<Trade> trades = new ArrayList<>(held == null ? List.of() : held.getTrades());
            Trade replaced = trades.stream()
                    .filter(trade -> trade.getFillId().equals(id))
                    .findFirst()
                    .orElse(null);
            if (replaced == null ? quarter >= end : !fill.getKnownAt().isAfter(replaced.getKnownAt())) {
                continue;
            }
            trades.remove(replaced);
            long totalWh = fill.getStatus() == FillStatus.REJECTED || quarter >= end
                    ? 0
                    : Math.round(fill.getMw() * 1e6 * Quarters.HOURS);
            trades.add(new Trade(
                    id,
                    fill.getKnownAt(),
                    fill.getMarket(),
                    fill.getEurMwh(),
                    totalWh == 0 ? Map.of() : apportion(totalWh, demandsKw(fill, quarter, trades, replaced))));
            var position =
                    new Position(pool.id(), Quarters.start(quarter), held == null ? 1 : held.getRevision() + 1, trades);
            positions.put(quarter, position);
            out.accept(position);
        }
    }

    /** Returns each member's planned power less its position, or zero for a member that has no plan. */
    double[] gapsKw(long quarter) {
        Position position = positions.get(quarter);
        return gapsKw(quarter, position == null ? List.of() : position.getTrades());
    }

    private double[] gapsKw(long quarter, List<Trade> trades) {
        return laddersAndBids.members().stream()
                .mapToDouble(asset -> {
                    LadderStep step = laddersAndBids.step(asset, quarter);
                    return step == null ? 0 : step.getMeanKw() - Trades.boughtKw(trades, asset.id());
                })
                .toArray();
    }

    /**
     * Returns each member's demand, by which the fill is apportioned. A correction keeps the shares of the trade that
     * it replaces.
     */
    private double[] demandsKw(Fill fill, long quarter, List<Trade> others, @Nullable Trade replaced) {
        if (replaced != null && !replaced.getBoughtWh().isEmpty()) {
            return laddersAndBids.members().stream()
                    .mapToDouble(asset -> Trades.boughtKw(List.of(replaced), asset.id()))
                    .toArray();
        }
        return fill.getMarket() == Market.DAY_AHEAD
                ? laddersAndBids.members().stream()
                        .mapToDouble(asset -> dayAhead.demandKw(asset, Quarters.start(quarter), fill.getEurMwh()))
                        .toArray()
                : gapsKw(quarter, others);
    }

    private Map<String, Long> apportion(long totalWh, double[] demandsKw) {
        long[] sharesWh = Arrays.stream(demandsKw).allMatch(kw -> kw == 0)
                ? Apportionment.inProportion(
                        totalWh,
                        laddersAndBids.members().stream()
                                .mapToDouble(asset -> asset.model().nominalPowerKw())
                                .toArray())
                : Apportionment.fromRequests(
                        totalWh,
                        Arrays.stream(demandsKw)
                                .map(kw -> kw * 1000 * Quarters.HOURS)
                                .toArray());
        return Apportionment.byId(
                laddersAndBids.members().stream().map(Asset::id).toList(), sharesWh);
    }
}
