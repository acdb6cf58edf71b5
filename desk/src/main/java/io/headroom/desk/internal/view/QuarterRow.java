package io.headroom.desk.internal.view;

import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.readmodel.SeriesWindow;
import io.headroom.desk.internal.readmodel.ViewTable;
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

    static QuarterRow of(DeskReadModel readModel, List<String> poolIds, long quarter, SeriesWindow series) {
        List<LedgerEntry> entries = ledgerEntries(readModel, poolIds, quarter).toList();
        Optional<ImbalancePrice> imbalance =
                readModel.findForQuarter(ViewTable.IMBALANCE, "", quarter, ImbalancePrice.class);
        double boughtMwh = poolIds.stream()
                .flatMap(poolId -> readModel
                        .findForQuarter(ViewTable.TRADED, poolId, quarter, Position.class)
                        .map(position -> Trades.boughtWh(position.getTrades(), poolId) / 1e6)
                        .stream())
                .reduce(Double::sum)
                .orElse(Double.NaN);
        return new QuarterRow(
                Quarters.start(quarter),
                boughtMwh,
                sumMwh(entries, LedgerEntry::getMeteredWh),
                sumMwh(entries, LedgerEntry::getAfrrUpWh),
                sumMwh(entries, LedgerEntry::getAfrrDownWh),
                sumMwh(entries, LedgerEntry::getDeviationWh),
                series.known().get(SeriesNames.DAY_AHEAD).at(quarter),
                series.known().get(SeriesNames.INTRADAY).at(quarter),
                imbalance.map(ImbalancePrice::getShortageEurMwh).orElse(Double.NaN),
                imbalance.map(ImbalancePrice::getSurplusEurMwh).orElse(Double.NaN),
                entries.stream()
                        .map(LedgerEntry::getStanding)
                        .min(Comparator.naturalOrder())
                        .orElse(null),
                sumEur(entries, LedgerEntry::getDayAheadEur),
                sumEur(entries, LedgerEntry::getIntradayEur),
                sumEur(entries, LedgerEntry::getAfrrEur),
                sumEur(entries, LedgerEntry::getImbalanceEur),
                sumEur(entries, LedgerEntry::getSurchargeEur));
    }

    static Stream<LedgerEntry> ledgerEntries(DeskReadModel readModel, List<String> poolIds, long quarter) {
        return poolIds.stream()
                .flatMap(poolId ->
                        readModel.findForQuarter(ViewTable.LEDGER, poolId, quarter, LedgerEntry.class).stream());
    }

    private static double sumMwh(List<LedgerEntry> entries, ToLongFunction<LedgerEntry> wh) {
        return entries.isEmpty() ? Double.NaN : entries.stream().mapToLong(wh).sum() / 1e6;
    }

    private static @Nullable BigDecimal sumEur(List<LedgerEntry> entries, Function<LedgerEntry, BigDecimal> cash) {
        return entries.stream().map(cash).reduce(BigDecimal::add).orElse(null);
    }
}
