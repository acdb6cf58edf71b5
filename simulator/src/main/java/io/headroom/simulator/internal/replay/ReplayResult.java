package io.headroom.simulator.internal.replay;

import io.headroom.plant.Gauge;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetEstimate;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.internal.records.LedgerEntries;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/**
 * The result of a replay. Cash counts as received, so a cost is negative.
 *
 * @param ledger the last revision of each pool's entry for each quarter-hour, in order of time
 * @param co2Tonnes NaN where the data has no carbon intensity
 * @param stepsOutsideBand the quarter-hours in which a plant's true state was outside its band, summed over the assets
 * @param byGauge a summary of the assets with each kind of gauge
 * @param figures the water let through gates, and the lowest and highest value of each of the plants' readouts
 * @param estimates the last estimate of each asset
 */
public record ReplayResult(
        List<LedgerEntry> ledger,
        double co2Tonnes,
        long stepsOutsideBand,
        Map<Gauge, GaugeSummary> byGauge,
        Map<String, Double> figures,
        List<AssetEstimate> estimates,
        long starts,
        long activations,
        long rejectedBidMessages,
        long commands,
        long deadLetters,
        Map<AlarmKind, Long> alarms) {

    /**
     * How the assets with one kind of gauge kept their bands, in the unit of that gauge.
     *
     * @param endAboveTarget the mean over the assets at the end of the run. In a short run, water that is left standing
     *     makes the cost look lower
     */
    public record GaugeSummary(double worstBreach, double endAboveTarget) {}

    public GaugeSummary gaugeSummary(Gauge gauge) {
        return byGauge.getOrDefault(gauge, new GaugeSummary(0, 0));
    }

    public BigDecimal cashEur(Function<LedgerEntry, BigDecimal> market) {
        return ledger.stream().map(market).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    public BigDecimal costEur() {
        return cashEur(LedgerEntries::totalEur).negate();
    }

    /**
     * This run's cost divided by the reference's. It is NaN unless the reference has a positive cost, since any other
     * ratio would mislead.
     */
    public double costRatio(ReplayResult reference) {
        return reference.costEur().signum() > 0
                ? costEur().doubleValue() / reference.costEur().doubleValue()
                : Double.NaN;
    }

    public double deviationMwh() {
        return mwh(entry -> Math.abs(entry.getDeviationWh()));
    }

    public double mwh(ToLongFunction<LedgerEntry> energyWh) {
        return ledger.stream().mapToLong(energyWh).sum() / 1e6;
    }

    public double energyMwh() {
        return mwh(LedgerEntry::getMeteredWh);
    }

    public double afrrRequestedMwh() {
        return mwh(entry -> entry.getAfrrUpWh() + entry.getAfrrDownWh());
    }

    public double afrrDeliveredMwh() {
        return mwh(LedgerEntry::getAfrrDeliveredWh);
    }
}
