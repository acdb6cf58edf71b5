package io.headroom.desk.internal.view;

import io.headroom.desk.internal.board.Board;
import io.headroom.desk.internal.board.Outside;
import io.headroom.desk.internal.board.Shelf;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Position;
import io.headroom.schemas.Standing;
import io.headroom.schemas.internal.records.Trades;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The energy, prices and cash of one quarter-hour. Cash received is positive. The figures from the ledger are unknown
 * until it has closed the quarter-hour.
 *
 * @param standing the least final standing among the ledger's entries; null while there are none
 */
public record QuarterRow(
        Instant start,
        double positionMwh,
        double meteredMwh,
        double afrrUpMwh,
        double afrrDownMwh,
        double deviationMwh,
        double dayAheadEurMwh,
        double intradayEurMwh,
        double shortageEurMwh,
        double surplusEurMwh,
        @Nullable Standing standing,
        @Nullable BigDecimal dayAheadEur,
        @Nullable BigDecimal intradayEur,
        @Nullable BigDecimal afrrEur,
        @Nullable BigDecimal imbalanceEur,
        @Nullable BigDecimal surchargeEur) {

    static QuarterRow of(Board board, List<String> poolIds, long quarter, Outside outside) {
        List<LedgerEntry> entries = entries(board, poolIds, quarter).toList();
        Optional<ImbalancePrice> imbalance = board.at(Shelf.IMBALANCE, "", quarter, ImbalancePrice.class);
        double boughtMwh = poolIds.stream()
                .flatMap(poolId -> board
                        .at(Shelf.TRADED, poolId, quarter, Position.class)
                        .map(position -> Trades.wh(position.getTrades(), poolId) / 1e6)
                        .stream())
                .reduce(Double::sum)
                .orElse(Double.NaN);
        return new QuarterRow(
                Quarters.start(quarter),
                boughtMwh,
                mwh(entries, LedgerEntry::getMeteredWh),
                mwh(entries, LedgerEntry::getAfrrUpWh),
                mwh(entries, LedgerEntry::getAfrrDownWh),
                mwh(entries, LedgerEntry::getDeviationWh),
                outside.known().get(SeriesNames.DAY_AHEAD).at(quarter),
                outside.known().get(SeriesNames.INTRADAY).at(quarter),
                imbalance.map(ImbalancePrice::getShortageEurMwh).orElse(Double.NaN),
                imbalance.map(ImbalancePrice::getSurplusEurMwh).orElse(Double.NaN),
                entries.stream()
                        .map(LedgerEntry::getStanding)
                        .min(Comparator.naturalOrder())
                        .orElse(null),
                eur(entries, LedgerEntry::getDayAheadEur),
                eur(entries, LedgerEntry::getIntradayEur),
                eur(entries, LedgerEntry::getAfrrEur),
                eur(entries, LedgerEntry::getImbalanceEur),
                eur(entries, LedgerEntry::getSurchargeEur));
    }

    static Stream<LedgerEntry> entries(Board board, List<String> poolIds, long quarter) {
        return poolIds.stream().flatMap(poolId -> board.at(Shelf.LEDGER, poolId, quarter, LedgerEntry.class).stream());
    }

    private static double mwh(List<LedgerEntry> entries, ToLongFunction<LedgerEntry> wh) {
        return entries.isEmpty() ? Double.NaN : entries.stream().mapToLong(wh).sum() / 1e6;
    }

    private static @Nullable BigDecimal eur(List<LedgerEntry> entries, Function<LedgerEntry, BigDecimal> cash) {
        return entries.stream().map(cash).reduce(BigDecimal::add).orElse(null);
    }
}
