package io.headroom.jobs.internal.market;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.schemas.Market;
import io.headroom.schemas.Prices;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Keeps the published prices of one market in a stage's state. Where two records overlap, the later one wins. */
public final class PublishedPrices {
    private final Market market;
    private final StateTable<Prices> table;

    /** Caches {@link #series} until the table changes. */
    private @Nullable Series merged;

    public PublishedPrices(Market market, KeyedState state) {
        this.market = market;
        table = state.table(Prices.class);
    }

    /** Stores the prices if they are of this market and newer than those held, and returns whether it did. */
    public boolean update(Prices prices) {
        // The id starts with the record's end, so that the record is forgotten only when all of it is past.
        String id = StateTable.id(
                        Quarters.of(prices.getStart()) + prices.getEurMwh().size()) + "/"
                + prices.getEurMwh().size() + "/" + market;
        boolean isNewer = prices.getMarket() == market
                && !prices.getEurMwh().isEmpty()
                && table.putIfNewer(id, prices, Comparator.comparing(Prices::getKnownAt));
        merged = isNewer ? null : merged;
        return isNewer;
    }

    public void forgetBefore(long quarter) {
        if (!table.between(0, quarter).isEmpty()) {
            table.removeBefore(quarter);
            merged = null;
        }
    }

    public Series series() {
        if (merged == null) {
            merged = Series.merge(table.values().stream()
                    .filter(prices -> prices.getMarket() == market)
                    .sorted(Comparator.comparing(Prices::getKnownAt))
                    .map(prices -> Series.of(Quarters.of(prices.getStart()), prices.getEurMwh()))
                    .toList());
        }
        return merged;
    }
}
