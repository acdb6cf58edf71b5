package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.Memory;
import io.headroom.engine.internal.stage.Table;
import io.headroom.jobs.internal.market.PoolStage;
import io.headroom.schemas.Backing;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.NearTerms;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds a trigger's near terms, which correct the outlook for the next few quarter-hours: the power limits that back
 * aFRR bids, the latest positions and the expected imbalance prices.
 */
final class NearFuture {
    private final MarketRules market;
    private final Policy policy;
    private final Outlooks outlooks;
    private final Table<Backing> backings;
    private final Table<ImbalancePrice> prices;

    NearFuture(MarketRules market, Policy policy, Outlooks outlooks, Memory memory) {
        this.market = market;
        this.policy = policy;
        this.outlooks = outlooks;
        backings = memory.table(Backing.class);
        prices = memory.table(ImbalancePrice.class);
    }

    void take(Backing backing) {
        backings.putIfNewer(
                Table.id(Quarters.of(backing.getStart())), backing, Comparator.comparingInt(Backing::getRevision));
    }

    void take(ImbalancePrice price) {
        prices.putIfNewer(Table.id(Quarters.of(price.getStart())), price, PoolStage.BY_AUTHORITY);
    }

    void forgetBefore(long quarter) {
        backings.removeBefore(quarter);
        prices.removeBefore(quarter);
    }

    @Nullable
    ImbalanceView imbalance(long quarter) {
        return policy.balances() ? ImbalanceView.of(prices.get(quarter)) : null;
    }

    List<NearTerms> terms(Asset asset, Instant now, @Nullable ImbalanceView imbalance) {
        if (!policy.buysAhead()) {
            return List.of();
        }
        long running = Quarters.of(now);
        long lastBid = market.firstOpenAfrrQuarter(now);
        List<Backing> backed = backings.all();
        List<NearTerms> terms = new ArrayList<>();
        for (long quarter = running; quarter <= lastBid; quarter++) {
            Double minKw = null;
            Double maxKw = null;
            for (Backing backing : backed) {
                long ahead = Quarters.of(backing.getStart()) - quarter;
                Double leastKw = ahead == 0
                        ? backing.getMinKw().get(asset.id())
                        : ahead > 0 && ahead <= asset.model().longestRunQuarters()
                                ? backing.getLeadMinKw().get(asset.id())
                                : null;
                minKw = leastKw == null || (minKw != null && minKw > leastKw) ? minKw : leastKw;
                maxKw = ahead == 0 ? backing.getMaxKw().get(asset.id()) : maxKw;
            }
            ImbalanceView view = quarter == running ? imbalance : null;
            terms.add(new NearTerms(
                    Quarters.start(quarter),
                    outlooks.positionKw(asset, quarter),
                    view == null ? null : view.buyEurMwh(),
                    view == null ? null : view.sellEurMwh(),
                    minKw,
                    maxKw));
        }
        return terms;
    }
}
