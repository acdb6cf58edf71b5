package io.headroom.jobs.internal.ledger;

import io.headroom.domain.internal.market.Shares;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.jobs.internal.ledger.Parties.Party;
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
final class Measurement {
    private Measurement() {}

    static Book of(
            long quarter,
            List<Party> assets,
            Meters meters,
            Requests requests,
            @Nullable Position position,
            @Nullable Book before) {
        Instant start = Quarters.start(quarter);
        Map<String, Long> meteredWh = new LinkedHashMap<>();
        List<String> guessed = new ArrayList<>();
        for (Party asset : assets) {
            Meters.Use use = asset.isMetered()
                    ? meters.use(asset.id(), start, Quarters.start(quarter + 1))
                    : new Meters.Use(0, false);
            // For an asset with no reading at all, its position is a better guess than zero.
            double boughtWh = position == null ? 0 : (double) Trades.wh(position.getTrades(), asset.id());
            meteredWh.put(asset.id(), Math.round(Double.isNaN(use.wh()) ? boughtWh : use.wh()));
            if (use.isGuess()) {
                guessed.add(asset.id());
            }
        }
        double[] askedWh = new double[2];
        double[] deliveredWh = new double[2];
        for (int minute = 0; minute < Quarters.MINUTES; minute++) {
            double asked = requests.askedWh[minute];
            if (asked != 0) {
                double responseWh = Math.signum(asked)
                        * (requests.baselineWh[minute]
                                - usedWh(assets, meters, requests.absent.get(minute), start.plusSeconds(60L * minute)));
                int side = asked > 0 ? 0 : 1;
                askedWh[side] += Math.abs(asked);
                // Delivering too much in one minute does not make up for too little in another.
                deliveredWh[side] += responseWh > 0 ? Math.min(Math.abs(asked), responseWh) : 0;
            }
        }
        Map<String, Long> delivered = shared(deliveredWh[0], requests.upWeights, assets);
        shared(deliveredWh[1], requests.downWeights, assets).forEach((id, wh) -> delivered.merge(id, wh, Long::sum));
        return new Book(
                quarter,
                0,
                meteredWh,
                guessed,
                shared(askedWh[0], requests.upWeights, assets),
                shared(askedWh[1], requests.downWeights, assets),
                delivered,
                requests.upBidEurMwh,
                requests.downBidEurMwh,
                usedBeforeWh(quarter, assets, before));
    }

    /**
     * Returns what each asset had used in its tax period before this quarter-hour, which decides its tax tier. A later
     * correction of the meter data does not change this count.
     */
    private static Map<String, Long> usedBeforeWh(long quarter, List<Party> assets, @Nullable Book before) {
        Map<String, Long> usedWh = new LinkedHashMap<>();
        for (Party asset : assets) {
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

    private static double usedWh(List<Party> assets, Meters meters, Set<String> absent, Instant minute) {
        Instant end = minute.plusSeconds(60);
        double wh = 0;
        for (Party asset : assets) {
            wh += absent.contains(asset.id()) || !asset.isMetered()
                    ? 0
                    : meters.use(asset.id(), minute, end).wh();
        }
        return wh;
    }

    private static Map<String, Long> shared(double wh, Map<String, Double> weights, List<Party> assets) {
        if (wh == 0) {
            return new HashMap<>();
        }
        List<String> ids = assets.stream().map(Party::id).toList();
        return Shares.byId(
                ids,
                Shares.inProportion(
                        Math.round(wh),
                        ids.stream()
                                .mapToDouble(id -> weights.getOrDefault(id, 0.0))
                                .toArray()));
    }
}
