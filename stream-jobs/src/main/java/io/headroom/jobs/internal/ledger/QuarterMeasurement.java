package io.headroom.jobs.internal.ledger;

import io.headroom.domain.internal.market.Apportionment;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.jobs.internal.ledger.MembershipHistory.SettledAsset;
import io.headroom.schemas.Position;
import io.headroom.schemas.internal.records.Trades;
import io.headroom.schemas.internal.state.Book;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Measures one quarter-hour: the energy that each asset used, and the aFRR energy that was requested and delivered. */
final class QuarterMeasurement {
    private QuarterMeasurement() {}

    static Book measure(
            long quarter,
            List<SettledAsset> assets,
            MeterReadings meters,
            ActivationProfile activations,
            @Nullable Position position,
            @Nullable Book before) {
        Instant start = Quarters.start(quarter);
        Map<String, Long> meteredWh = new LinkedHashMap<>();
        List<String> guessed = new ArrayList<>();
        for (SettledAsset asset : assets) {
            MeterReadings.Consumption consumption = asset.isMetered()
                    ? meters.consumption(asset.id(), start, Quarters.start(quarter + 1))
                    : new MeterReadings.Consumption(0, false);
            // For an asset with no reading at all, its position is a better guess than zero.
            double boughtWh = position == null ? 0 : (double) Trades.boughtWh(position.getTrades(), asset.id());
            meteredWh.put(asset.id(), Math.round(Double.isNaN(consumption.wh()) ? boughtWh : consumption.wh()));
            if (consumption.isGuess()) {
                guessed.add(asset.id());
            }
        }
        double[] requestedWh = new double[2];
        double[] deliveredWh = new double[2];
        for (int minute = 0; minute < Quarters.MINUTES; minute++) {
            double minuteWh = activations.requestedWh[minute];
            if (minuteWh != 0) {
                double responseWh = Math.signum(minuteWh)
                        * (activations.baselineWh[minute]
                                - usedWh(
                                        assets,
                                        meters,
                                        activations.absent.get(minute),
                                        start.plusSeconds(60L * minute)));
                int side = minuteWh > 0 ? 0 : 1;
                requestedWh[side] += Math.abs(minuteWh);
                // Delivering too much in one minute does not make up for too little in another.
                deliveredWh[side] += responseWh > 0 ? Math.min(Math.abs(minuteWh), responseWh) : 0;
            }
        }
        Map<String, Long> delivered = apportion(deliveredWh[0], activations.upWeights, assets);
        apportion(deliveredWh[1], activations.downWeights, assets)
                .forEach((id, wh) -> delivered.merge(id, wh, Long::sum));
        return new Book(
                quarter,
                0,
                meteredWh,
                guessed,
                apportion(requestedWh[0], activations.upWeights, assets),
                apportion(requestedWh[1], activations.downWeights, assets),
                delivered,
                activations.upBidEurMwh,
                activations.downBidEurMwh,
                usedBeforeWh(quarter, assets, before));
    }

    /**
     * Returns what each asset had used in its tax period before this quarter-hour, which decides its tax tier. A later
     * correction of the meter data does not change this count.
     */
    private static Map<String, Long> usedBeforeWh(long quarter, List<SettledAsset> assets, @Nullable Book before) {
        Map<String, Long> usedWh = new LinkedHashMap<>();
        for (SettledAsset asset : assets) {
            if (asset.levies().isTiered()) {
                usedWh.put(
                        asset.id(),
                        before == null
                                        || asset.levies().periodOf(quarter)
                                                != asset.levies().periodOf(before.getQuarter())
                                ? 0
                                : before.getUsedBeforeWh().getOrDefault(asset.id(), 0L)
                                        + before.getMeteredWh().getOrDefault(asset.id(), 0L));
            }
        }
        return usedWh;
    }

    private static double usedWh(List<SettledAsset> assets, MeterReadings meters, Set<String> absent, Instant minute) {
        Instant end = minute.plusSeconds(60);
        double wh = 0;
        for (SettledAsset asset : assets) {
            wh += absent.contains(asset.id()) || !asset.isMetered()
                    ? 0
                    : meters.consumption(asset.id(), minute, end).wh();
        }
        return wh;
    }

    private static Map<String, Long> apportion(double wh, Map<String, Double> weights, List<SettledAsset> assets) {
        if (wh == 0) {
            return new HashMap<>();
        }
        List<String> ids = assets.stream().map(SettledAsset::id).toList();
        return Apportionment.byId(
                ids,
                Apportionment.inProportion(
                        Math.round(wh),
                        ids.stream()
                                .mapToDouble(id -> weights.getOrDefault(id, 0.0))
                                .toArray()));
    }
}
