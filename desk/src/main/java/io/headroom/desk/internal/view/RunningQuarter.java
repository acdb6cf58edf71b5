package io.headroom.desk.internal.view;

import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.readmodel.SeriesWindow;
import io.headroom.desk.internal.readmodel.ViewTable;
import io.headroom.domain.internal.market.SetpointRamp;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Position;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Trade;
import io.headroom.schemas.internal.records.Trades;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The running quarter-hour, projected as if the present power and setpoints held until its end.
 *
 * @param meteredMwh the energy used so far
 * @param afrrMwh the energy that the TSO will have requested; upward is positive
 * @param deviationMwh the position less the projected use, corrected for aFRR; a surplus is positive
 * @param imbalanceEurMwh the imbalance price that applies to the deviation
 * @param imbalanceEur the cash for the deviation; received is positive
 * @param atRiskEur what the deviation costs compared with trading it at the day-ahead price; a gain is negative
 * @param unmetered how many assets have no recent reading, and are assumed to use exactly their position
 */
public record RunningQuarter(
        Instant start,
        double positionMwh,
        double meteredMwh,
        double projectedMwh,
        double afrrMwh,
        double deviationMwh,
        double dayAheadEurMwh,
        double shortageEurMwh,
        double surplusEurMwh,
        PriceBasis priceBasis,
        @Nullable Integer regulationState,
        double dualChance,
        double imbalanceEurMwh,
        double imbalanceEur,
        double atRiskEur,
        int unmetered) {

    /**
     * The source of the imbalance prices. The TSO's balance delta arrives minutes late, so each quarter-hour begins
     * without it.
     */
    public enum PriceBasis {
        BALANCE_DELTA,
        FORECAST,
        DAY_AHEAD,
        NONE
    }

    private static final double WH_PER_MWH = 1e6;

    /** Sums the energy of the pools' assets. */
    private static final class EnergyTotals {
        double boughtWh;
        double meteredWh;
        double projectedWh;
        int unmetered;
    }

    public static RunningQuarter of(DeskReadModel readModel, List<String> poolIds, Instant now) {
        long quarter = Quarters.of(now);
        var totals = new EnergyTotals();
        double afrrWh = 0;
        for (String poolId : poolIds) {
            List<Trade> trades = readModel
                    .findForQuarter(ViewTable.POSITIONS, poolId, quarter, Position.class)
                    .map(Position::getTrades)
                    .orElse(List.of());
            readModel
                    .fleet()
                    .membersOf(poolId)
                    .forEach(asset -> addAsset(
                            totals,
                            readModel,
                            new AssetSnapshot(readModel, asset, now),
                            Trades.boughtWh(trades, asset.id())));
            afrrWh += requestedAfrrWh(readModel, poolId, quarter);
        }
        var series = SeriesWindow.of(readModel, quarter, quarter + 1);
        double dayAhead = series.known().get(SeriesNames.DAY_AHEAD).at(quarter);
        Optional<ImbalancePrice> live =
                readModel.findForQuarter(ViewTable.IMBALANCE, "", quarter, ImbalancePrice.class);
        double shortage = live.map(ImbalancePrice::getShortageEurMwh)
                .orElse(series.expected().get(SeriesNames.SHORTAGE).at(quarter));
        double surplus = live.map(ImbalancePrice::getSurplusEurMwh)
                .orElse(series.expected().get(SeriesNames.SURPLUS).at(quarter));
        PriceBasis basis = live.isPresent() ? PriceBasis.BALANCE_DELTA : PriceBasis.FORECAST;
        if (Double.isNaN(shortage + surplus)) {
            shortage = dayAhead;
            surplus = dayAhead;
            basis = Double.isNaN(dayAhead) ? PriceBasis.NONE : PriceBasis.DAY_AHEAD;
        }
        double deviationMwh = (totals.boughtWh - totals.projectedWh - afrrWh) / WH_PER_MWH;
        double price = deviationMwh < 0 ? shortage : surplus;
        return new RunningQuarter(
                Quarters.start(quarter),
                totals.boughtWh / WH_PER_MWH,
                totals.meteredWh / WH_PER_MWH,
                totals.projectedWh / WH_PER_MWH,
                afrrWh / WH_PER_MWH,
                deviationMwh,
                dayAhead,
                shortage,
                surplus,
                basis,
                live.map(ImbalancePrice::getRegulationState).orElse(null),
                live.map(ImbalancePrice::getDualChance).orElse(Double.NaN),
                price,
                deviationMwh * price,
                deviationMwh * (dayAhead - price),
                totals.unmetered);
    }

    private static void addAsset(EnergyTotals totals, DeskReadModel readModel, AssetSnapshot snapshot, long boughtWh) {
        long quarter = Quarters.of(snapshot.now);
        Instant start = Quarters.start(quarter);
        double nowS = Quarters.secondsBetween(start, snapshot.now);
        totals.boughtWh += boughtWh;
        if (snapshot.reading == null || !Double.isFinite(snapshot.powerKw())) {
            totals.meteredWh += boughtWh * nowS / Quarters.SECONDS;
            totals.projectedWh += boughtWh;
            totals.unmetered++;
            return;
        }
        double readS =
                Math.max(0, Math.min(Quarters.SECONDS, Quarters.secondsBetween(start, snapshot.reading.getTime())));
        double readWh = snapshot.powerKw() * readS / 3.6;
        Telemetry before = readS == 0
                ? null
                : readModel.readingBefore(snapshot.asset.id(), quarter).orElse(null);
        if (before != null) {
            double meteredWh = AssetSnapshot.orNaN(snapshot.reading.getMeterWh())
                    - AssetSnapshot.orNaN(before.getMeterWh())
                    - AssetSnapshot.orNaN(before.getPowerKw()) * Quarters.secondsBetween(before.getTime(), start) / 3.6;
            readWh = meteredWh >= 0 ? meteredWh : readWh;
        }
        totals.meteredWh += readWh + snapshot.expectedPowerKw() * Math.max(0, nowS - readS) / 3.6;
        totals.projectedWh += readWh + snapshot.expectedPowerKw() * (Quarters.SECONDS - readS) / 3.6;
    }

    private static double requestedAfrrWh(DeskReadModel readModel, String poolId, long quarter) {
        List<Baseline> baselines = PoolView.setpoints(readModel, poolId, Quarters.start(quarter - 1));
        var ramp = new SetpointRamp(readModel.fleet().pool(poolId).reserve().fullPowerS());
        double[] timesS = baselines.stream()
                .mapToDouble(baseline -> Quarters.secondsBetween(Quarters.start(quarter), baseline.getTime()))
                .toArray();
        double wh = 0;
        for (int i = 0; i < timesS.length; i++) {
            ramp.applySetpoint(timesS[i], baselines.get(i).getSetpointKw());
            double fromS = Math.max(0, timesS[i]);
            double toS = i + 1 < timesS.length ? Math.min(Quarters.SECONDS, timesS[i + 1]) : Quarters.SECONDS;
            wh += toS > fromS ? ramp.owedWh(fromS, toS - fromS) : 0;
        }
        return wh;
    }
}
