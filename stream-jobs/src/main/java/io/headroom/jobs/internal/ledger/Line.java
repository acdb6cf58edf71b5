package io.headroom.jobs.internal.ledger;

import io.headroom.domain.internal.market.Levies;
import io.headroom.domain.internal.market.Money;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Standing;
import io.headroom.schemas.internal.state.Book;
import org.jspecify.annotations.Nullable;

/** The energy and cash of a ledger entry before its deviation is priced. Cash is in the units of {@link Money}. */
record Line(
        long dayAheadWh,
        long intradayWh,
        long meteredWh,
        long upWh,
        long downWh,
        long deliveredWh,
        long dayAhead,
        long intraday,
        long afrr,
        long surcharge) {
    static final Line NONE = new Line(0, 0, 0, 0, 0, 0, 0, 0, 0, 0);

    /**
     * Returns the deviation, which is positive for a surplus. The aFRR energy that the TSO requested counts as traded,
     * so any of it that was not delivered is a deviation.
     */
    long deviationWh() {
        return dayAheadWh + intradayWh - upWh + downWh - meteredWh;
    }

    Line plus(Line other) {
        return new Line(
                dayAheadWh + other.dayAheadWh,
                intradayWh + other.intradayWh,
                meteredWh + other.meteredWh,
                upWh + other.upWh,
                downWh + other.downWh,
                deliveredWh + other.deliveredWh,
                dayAhead + other.dayAhead,
                intraday + other.intraday,
                afrr + other.afrr,
                surcharge + other.surcharge);
    }

    Line withVat(Levies levies, long imbalance) {
        return new Line(
                dayAheadWh,
                intradayWh,
                meteredWh,
                upWh,
                downWh,
                deliveredWh,
                dayAhead,
                intraday,
                afrr,
                surcharge + levies.vatOn(dayAhead + intraday + afrr + imbalance));
    }

    LedgerEntry entry(String poolId, @Nullable String assetId, Book book, Standing standing, long imbalance) {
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
                Money.eur(dayAhead),
                Money.eur(intraday),
                Money.eur(afrr),
                Money.eur(imbalance),
                Money.eur(surcharge));
    }
}
