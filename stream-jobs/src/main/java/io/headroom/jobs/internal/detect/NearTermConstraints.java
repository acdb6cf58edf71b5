package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateTable;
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
final class NearTermConstraints {
    private final MarketRules market;
    private final MarketPolicy policy;
    private final OutlookBuilder outlooks;
    private final StateTable<Backing> backings;
    private final StateTable<ImbalancePrice> prices;

    NearTermConstraints(MarketRules market, MarketPolicy policy, OutlookBuilder outlooks, KeyedState state) {
        this.market = market;
        this.policy = policy;
        this.outlooks = outlooks;
        backings = state.table(Backing.class);
        prices = state.table(ImbalancePrice.class);
    }

    void update(Backing backing) {
        backings.putIfNewer(
                StateTable.id(Quarters.of(backing.getStart())), backing, Comparator.comparingInt(Backing::getRevision));
    }

    void update(ImbalancePrice price) {
        prices.putIfNewer(StateTable.id(Quarters.of(price.getStart())), price, PoolStage.BY_PRECEDENCE);
    }

    void forgetBefore(long quarter) {
        backings.removeBefore(quarter);
        prices.removeBefore(quarter);
    }

    @Nullable
    ExpectedImbalancePrices expectedImbalancePrices(long quarter) {
        return policy.joinsBalancing() ? ExpectedImbalancePrices.of(prices.get(quarter)) : null;
    }

    List<NearTerms> terms(Asset asset, Instant now, @Nullable ExpectedImbalancePrices imbalance) {
        if (!policy.bidsDayAhead()) {
            return List.of();
        }
        long running = Quarters.of(now);
        long lastBid = market.firstOpenAfrrQuarter(now);
        List<Backing> backed = backings.values();
        List<NearTerms> terms = new ArrayList<>();
        for (long quarter = running; quarter <= lastBid; quarter++) {
            Double minKw = null;
            Double maxKw = null;
            for (Backing backing : backed) {
                long ahead = Quarters.of(backing.getStart()) - quarter;
                Double backingMinKw = ahead == 0
                        ? backing.getMinKw().get(asset.id())
                        : ahead > 0 && ahead <= asset.model().longestMinRunQuarters()
                                ? backing.getLeadMinKw().get(asset.id())
                                : null;
                minKw = backingMinKw == null || (minKw != null && minKw > backingMinKw) ? minKw : backingMinKw;
                maxKw = ahead == 0 ? backing.getMaxKw().get(asset.id()) : maxKw;
            }
            ExpectedImbalancePrices expected = quarter == running ? imbalance : null;
            terms.add(new NearTerms(
                    Quarters.start(quarter),
                    outlooks.positionKw(asset, quarter),
                    expected == null ? null : expected.buyEurMwh(),
                    expected == null ? null : expected.sellEurMwh(),
                    minKw,
                    maxKw));
        }
        return terms;
    }
}
