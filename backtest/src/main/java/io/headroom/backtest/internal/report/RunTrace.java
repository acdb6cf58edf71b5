package io.headroom.backtest.internal.report;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Band;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.internal.records.LedgerEntries;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.world.PlantStatistics;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SimulatedPlant;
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
public final class RunTrace implements Replay.Listener {
    /** Ledger entries older than this are final, because the simulated TSO has long since settled them. */
    private static final int OPEN_QUARTERS = 4 * Quarters.PER_DAY;

    private static final int MAX_CHARTED_ASSETS = 4;

    /** The cost and energy of one asset over the whole run. */
    record Totals(BigDecimal costEur, long meteredWh, long afrrWh) {
        static final Totals NONE = new Totals(BigDecimal.ZERO, 0, 0);

        Totals plus(Totals other) {
            return new Totals(costEur.add(other.costEur), meteredWh + other.meteredWh, afrrWh + other.afrrWh);
        }
    }

    /** The mean true gauge value of all assets, at the end of each quarter-hour. */
    final double[] meanValue;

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
    final Map<String, double[]> valuesByAsset = new HashMap<>();

    final Map<String, double[]> gateM3s = new HashMap<>();

    final Map<String, PlantStatistics> statistics = new HashMap<>();

    private final long firstQuarter;
    private final Map<String, Double> gateM3 = new HashMap<>();
    private final Map<String, Totals> totals = new HashMap<>();
    private final NavigableMap<Long, Map<String, LedgerEntry>> openEntries = new TreeMap<>();

    public RunTrace(Scenario scenario) {
        firstQuarter = scenario.firstQuarter();
        meanValue = new double[(int) (scenario.endQuarter() - firstQuarter)];
        Arrays.fill(meanValue, Double.NaN);
        highestShare = meanValue.clone();
        meanShare = meanValue.clone();
        lowestShare = meanValue.clone();
        plannedKw = meanValue.clone();
    }

    @Override
    public void onInstant(Instant now, List<SpecificRecord> records, Collection<SimulatedPlant> plants) {
        int index = (int) (Quarters.of(now) - firstQuarter);
        Map<String, Double> baselinesKw = new HashMap<>();
        for (SpecificRecord record : records) {
            if (record instanceof LedgerEntry entry && entry.getAssetId() != null) {
                openEntries
                        .computeIfAbsent(Quarters.of(entry.getStart()), quarter -> new HashMap<>())
                        .merge(entry.getAssetId(), entry, LedgerEntries::latestRevision);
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
            for (SimulatedPlant plant : plants) {
                Band band = plant.asset().model().bands().at(now);
                shares.accept((plant.trueValue() - band.low()) / band.width());
                String id = plant.asset().id();
                statistics.putIfAbsent(id, plant.statistics());
                if (plants.size() <= MAX_CHARTED_ASSETS) {
                    valuesByAsset.computeIfAbsent(id, unused -> new double[meanValue.length])[index - 1] =
                            plant.trueValue();
                    gateM3s.computeIfAbsent(id, unused -> new double[meanValue.length])[index - 1] =
                            (plant.statistics().gateM3() - gateM3.getOrDefault(id, 0.0)) / Quarters.SECONDS;
                    gateM3.put(id, plant.statistics().gateM3());
                }
            }
            meanValue[index - 1] = plants.stream()
                    .mapToDouble(SimulatedPlant::trueValue)
                    .average()
                    .orElseThrow();
            highestShare[index - 1] = shares.getMax();
            meanShare[index - 1] = shares.getAverage();
            lowestShare[index - 1] = shares.getMin();
        }
    }

    /** Returns the mean true gauge value of all assets at the end of the quarter-hour. */
    public double meanValue(long quarter) {
        return meanValue[(int) (quarter - firstQuarter)];
    }

    /** Returns an asset's totals. Call it only after the run, because it treats all ledger entries as final. */
    Totals totals(String assetId) {
        closeBefore(Long.MAX_VALUE);
        return totals.getOrDefault(assetId, Totals.NONE);
    }

    private void closeBefore(long quarter) {
        var closed = openEntries.headMap(quarter);
        closed.values()
                .forEach(entries -> entries.forEach((assetId, entry) -> totals.merge(
                        assetId,
                        new Totals(
                                LedgerEntries.totalEur(entry).negate(),
                                entry.getMeteredWh(),
                                entry.getAfrrUpWh() + entry.getAfrrDownWh()),
                        Totals::plus)));
        closed.clear();
    }
}
