package io.headroom.simulator.internal.report;

import io.headroom.domain.internal.basin.Band;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.internal.stage.Entries;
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

/** Follows a run, and keeps what its report needs for each quarter-hour and each asset. */
public final class Trace implements Replay.Watcher {
    /** The simulated TSO has settled a quarter-hour long before this. */
    private static final int OPEN_QUARTERS = 4 * Quarters.PER_DAY;

    /** What one asset came to. */
    record Totals(BigDecimal costEur, long meteredWh, long afrrWh) {
        static final Totals NONE = new Totals(BigDecimal.ZERO, 0, 0);

        Totals plus(Totals other) {
            return new Totals(costEur.add(other.costEur), meteredWh + other.meteredWh, afrrWh + other.afrrWh);
        }
    }

    /** By quarter-hour, at its end: the mean true level, and the extremes as a share of each asset's own band. */
    final double[] levelM;

    final double[] highestShare;
    final double[] meanShare;
    final double[] lowestShare;

    /** By quarter-hour: what the plans said as it began. */
    final double[] plannedKw;

    final Map<String, Wear> wear = new HashMap<>();

    private final long firstQuarter;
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
                Band band = plant.asset().basin().bands().at(now);
                shares.accept((plant.levelM() - band.lowM()) / band.widthM());
                wear.putIfAbsent(plant.asset().id(), plant.wear());
            }
            levelM[index - 1] =
                    plants.stream().mapToDouble(Plant::levelM).average().orElseThrow();
            highestShare[index - 1] = shares.getMax();
            meanShare[index - 1] = shares.getAverage();
            lowestShare[index - 1] = shares.getMin();
        }
    }

    /** The mean true level over all assets at the end of the quarter-hour. */
    public double levelM(long quarter) {
        return levelM[(int) (quarter - firstQuarter)];
    }

    /** Only once the run is over. */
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
