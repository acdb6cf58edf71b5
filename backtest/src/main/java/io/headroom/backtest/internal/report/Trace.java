package io.headroom.backtest.internal.report;

import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.internal.records.Entries;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.world.Plant;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.Wear;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;

/** Listens to a replay, and collects what the report needs for each quarter-hour and each asset. */
public final class Trace implements Replay.Watcher {
    /** Ledger entries older than this are final, because the simulated TSO has long since settled them. */
    private static final int OPEN_QUARTERS = 4 * Quarters.PER_DAY;

    private static final int CHARTED_ASSETS = 4;

    /** The cost and energy of one asset over the whole run. */
    record Totals(BigDecimal costEur, long meteredWh, long afrrWh) {
        static final Totals NONE = new Totals(BigDecimal.ZERO, 0, 0);

        Totals plus(Totals other) {
            return new Totals(costEur.add(other.costEur), meteredWh + other.meteredWh, afrrWh + other.afrrWh);
        }
    }

    /** The mean true gauge value of all assets, at the end of each quarter-hour. */
    final double[] levelM;

    /**
     * The highest, mean and lowest gauge value at the end of each quarter-hour, as a share of each asset's own band.
     */
    final double[] highestShare;

    final double[] meanShare;
    final double[] lowestShare;

    /** The total planned power at the start of each quarter-hour. */
    final double[] plannedKw;

    /**
     * The true gauge value and the mean gate flow by asset id. They are only kept if the fleet is small enough to chart
     * each asset.
     */
    final Map<String, double[]> ownLevels = new HashMap<>();

    final Map<String, double[]> gateM3s = new HashMap<>();

    final Map<String, Wear> wear = new HashMap<>();

    private final long firstQuarter;
    private final Map<String, Double> gateM3 = new HashMap<>();
    private final Map<String, Totals> totals = new HashMap<>();
    private final NavigableMap<Long, Map<String, LedgerEntry>> open = new TreeMap<>();

    public Trace(Scenario scenario) {
        firstQuarter = scenario.firstQuarter();
        levelM = new double[(int) (scenario.endQuarter() - firstQuarter)];
        Arrays.fill(levelM, Double.NaN);
        highestShare = levelM.clone();
        meanShare = levelM.clone();
        lowestShare = levelM.clone();
        plannedKw = levelM.clone();
    }

    @Override
    public void saw(Instant now, List<SpecificRecord> records, Collection<Plant> plants) {
        int index = (int) (Quarters.of(now) - firstQuarter);
        Map<String, Double> baselinesKw = new HashMap<>();
        for (SpecificRecord record : records) {
            if (record instanceof LedgerEntry entry && entry.getAssetId() != null) {
                open.computeIfAbsent(Quarters.of(entry.getStart()), quarter -> new HashMap<>())
                        .merge(entry.getAssetId(), entry, Entries::later);
            } else if (record instanceof Baseline baseline) {
                baselinesKw.put(baseline.getPoolId(), baseline.getBaselineKw());
            }
        }
        if (!Quarters.isBoundary(now)) {
            return;
        }
        closeBefore(Quarters.of(now) - OPEN_QUARTERS);
        if (index < plannedKw.length && !baselinesKw.isEmpty()) {
            plannedKw[index] = baselinesKw.values().stream()
                    .mapToDouble(Double::doubleValue)
                    .sum();
        }
        if (index > 0) {
            var shares = new DoubleSummaryStatistics();
            for (Plant plant : plants) {
                Band band = plant.asset().model().bands().at(now);
                shares.accept((plant.level() - band.lowM()) / band.widthM());
                String id = plant.asset().id();
                wear.putIfAbsent(id, plant.wear());
                if (plants.size() <= CHARTED_ASSETS) {
                    ownLevels.computeIfAbsent(id, unused -> new double[levelM.length])[index - 1] = plant.level();
                    gateM3s.computeIfAbsent(id, unused -> new double[levelM.length])[index - 1] =
                            (plant.wear().gateM3() - gateM3.getOrDefault(id, 0.0)) / Quarters.SECONDS;
                    gateM3.put(id, plant.wear().gateM3());
                }
            }
            levelM[index - 1] =
                    plants.stream().mapToDouble(Plant::level).average().orElseThrow();
            highestShare[index - 1] = shares.getMax();
            meanShare[index - 1] = shares.getAverage();
            lowestShare[index - 1] = shares.getMin();
        }
    }

    /** Returns the mean true gauge value of all assets at the end of the quarter-hour. */
    public double levelM(long quarter) {
        return levelM[(int) (quarter - firstQuarter)];
    }

    /** Returns an asset's totals. Call it only after the run, because it treats all ledger entries as final. */
    Totals totals(String assetId) {
        closeBefore(Long.MAX_VALUE);
        return totals.getOrDefault(assetId, Totals.NONE);
    }

    private void closeBefore(long quarter) {
        var closed = open.headMap(quarter);
        closed.values()
                .forEach(entries -> entries.forEach((assetId, entry) -> totals.merge(
                        assetId,
                        new Totals(
                                Entries.totalEur(entry).negate(),
                                entry.getMeteredWh(),
                                entry.getAfrrUpWh() + entry.getAfrrDownWh()),
                        Totals::plus)));
        closed.clear();
    }
}
