package io.headroom.jobs.internal.ledger;

import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.market.Money;
import io.headroom.jobs.internal.ledger.MembershipHistory.SettledAsset;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Market;
import io.headroom.schemas.Position;
import io.headroom.schemas.Standing;
import io.headroom.schemas.Trade;
import io.headroom.schemas.internal.state.Book;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Prices a measured quarter-hour. Deviations are netted for each balance responsible party, and all of that party's
 * assets get the imbalance price that applies to the net. So the assets' entries add up exactly to the pool's.
 */
final class Settlement {
    private final MarketPolicy policy;
    private final Book book;
    private final List<Trade> trades;
    private final double dayAheadEurMwh;
    private final @Nullable ImbalancePrice imbalance;

    /** @param dayAheadEurMwh NaN if unknown; it also prices a deviation until there is an imbalance price */
    Settlement(
            MarketPolicy policy,
            Book book,
            @Nullable Position position,
            double dayAheadEurMwh,
            @Nullable ImbalancePrice imbalance) {
        this.policy = policy;
        this.book = book;
        this.dayAheadEurMwh = dayAheadEurMwh;
        this.imbalance = imbalance;
        trades = position == null ? List.of() : position.getTrades();
    }

    /** Returns an entry for each asset, followed by one for the pool. */
    List<LedgerEntry> entries(String poolId, List<SettledAsset> assets, Map<String, Long> officialWh) {
        List<LedgerLine> lines = new ArrayList<>();
        Map<String, Long> netWhByBrp = new HashMap<>();
        for (SettledAsset asset : assets) {
            LedgerLine line = line(
                    asset,
                    officialWh.getOrDefault(asset.id(), book.getMeteredWh().getOrDefault(asset.id(), 0L)));
            netWhByBrp.merge(asset.brp(), line.deviationWh(), Long::sum);
            lines.add(line);
        }
        Standing standing = pricesAreFinal() && officialWh.keySet().containsAll(book.getGuessed())
                ? Standing.SETTLED
                : Standing.ESTIMATED;
        List<LedgerEntry> entries = new ArrayList<>();
        LedgerLine total = LedgerLine.ZERO;
        long totalImbalanceCash = 0;
        for (int i = 0; i < lines.size(); i++) {
            boolean isShort = netWhByBrp.getOrDefault(assets.get(i).brp(), 0L) < 0;
            double eurMwh = imbalance == null
                    ? dayAheadEurMwh
                    : isShort ? imbalance.getShortageEurMwh() : imbalance.getSurplusEurMwh();
            long imbalanceCash = Money.units(lines.get(i).deviationWh(), eurMwh);
            LedgerLine line = lines.get(i).withVat(assets.get(i).levies(), imbalanceCash);
            total = total.plus(line);
            totalImbalanceCash += imbalanceCash;
            entries.add(line.toEntry(poolId, assets.get(i).id(), book, standing, imbalanceCash));
        }
        entries.add(total.toEntry(poolId, null, book, standing, totalImbalanceCash));
        return entries;
    }

    private boolean pricesAreFinal() {
        if (policy.hasImbalancePrices()) {
            return imbalance != null && imbalance.getStanding() == Standing.SETTLED;
        }
        return !Double.isNaN(dayAheadEurMwh);
    }

    private LedgerLine line(SettledAsset asset, long meteredWh) {
        long dayAheadWh = policy.bidsDayAhead() ? 0 : meteredWh;
        long dayAheadCash = -Money.units(dayAheadWh, dayAheadEurMwh);
        long intradayWh = 0;
        long intradayCash = 0;
        for (Trade trade : trades) {
            long wh = trade.getBoughtWh().getOrDefault(asset.id(), 0L);
            if (trade.getMarket() == Market.DAY_AHEAD) {
                dayAheadWh += wh;
                dayAheadCash -= Money.units(wh, trade.getEurMwh());
            } else {
                intradayWh += wh;
                intradayCash -= Money.units(wh, trade.getEurMwh());
            }
        }
        long upWh = book.getUpWh().getOrDefault(asset.id(), 0L);
        long downWh = book.getDownWh().getOrDefault(asset.id(), 0L);
        long afrrCash = Money.units(
                        upWh, afrrEurMwh(imbalance == null ? null : imbalance.getUpEurMwh(), book.getUpBidEurMwh(), 1))
                - Money.units(
                        downWh,
                        afrrEurMwh(imbalance == null ? null : imbalance.getDownEurMwh(), book.getDownBidEurMwh(), -1));
        return new LedgerLine(
                dayAheadWh,
                intradayWh,
                meteredWh,
                upWh,
                downWh,
                book.getDeliveredWh().getOrDefault(asset.id(), 0L),
                dayAheadCash,
                intradayCash,
                afrrCash,
                -asset.levies().tax(book.getUsedBeforeWh().getOrDefault(asset.id(), 0L), meteredWh));
    }

    /** Returns the price of activated aFRR: the marginal price, but never one that is worse than the pool's own bid. */
    private static double afrrEurMwh(@Nullable Double marginal, @Nullable Double bid, int direction) {
        if (marginal == null || bid == null) {
            return Objects.requireNonNullElse(marginal, Objects.requireNonNullElse(bid, 0.0));
        }
        return direction * Math.max(direction * marginal, direction * bid);
    }
}
