package io.headroom.jobs.internal.ledger;

import io.headroom.domain.internal.market.Levies;
import io.headroom.domain.internal.market.Money;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Standing;
import io.headroom.schemas.internal.state.Book;
import org.jspecify.annotations.Nullable;

/** The energy and cash of a ledger entry before its deviation is priced. Cash is in the units of {@link Money}. */
record LedgerLine(
        long dayAheadWh,
        long intradayWh,
        long meteredWh,
        long upWh,
        long downWh,
        long deliveredWh,
        long dayAheadCash,
        long intradayCash,
        long afrrCash,
        long surchargeCash) {
    static final LedgerLine ZERO = new LedgerLine(0, 0, 0, 0, 0, 0, 0, 0, 0, 0);

    /**
     * Returns the deviation, which is positive for a surplus. The aFRR energy that the TSO requested counts as traded,
     * so any of it that was not delivered is a deviation.
     */
    long deviationWh() {
        return dayAheadWh + intradayWh - upWh + downWh - meteredWh;
    }

    LedgerLine plus(LedgerLine other) {
        return new LedgerLine(
                dayAheadWh + other.dayAheadWh,
                intradayWh + other.intradayWh,
                meteredWh + other.meteredWh,
                upWh + other.upWh,
                downWh + other.downWh,
                deliveredWh + other.deliveredWh,
                dayAheadCash + other.dayAheadCash,
                intradayCash + other.intradayCash,
                afrrCash + other.afrrCash,
                surchargeCash + other.surchargeCash);
    }

    LedgerLine withVat(Levies levies, long imbalanceCash) {
        return new LedgerLine(
                dayAheadWh,
                intradayWh,
                meteredWh,
                upWh,
                downWh,
                deliveredWh,
                dayAheadCash,
                intradayCash,
                afrrCash,
                surchargeCash + levies.vatOn(dayAheadCash + intradayCash + afrrCash + imbalanceCash));
    }

    LedgerEntry toEntry(String poolId, @Nullable String assetId, Book book, Standing standing, long imbalanceCash) {
        return new LedgerEntry(
                poolId,
                assetId,
                Quarters.start(book.getQuarter()),
                book.getRevision(),
                standing,
                dayAheadWh,
                intradayWh,
                meteredWh,
                upWh,
                downWh,
                deliveredWh,
                deviationWh(),
                Money.eur(dayAheadCash),
                Money.eur(intradayCash),
                Money.eur(afrrCash),
                Money.eur(imbalanceCash),
                Money.eur(surchargeCash));
    }
}
