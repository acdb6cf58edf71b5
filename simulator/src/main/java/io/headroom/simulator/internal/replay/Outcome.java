package io.headroom.simulator.internal.replay;

import io.headroom.domain.internal.plant.Gauge;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetEstimate;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.internal.stage.Entries;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/**
 * What a run came to. Cash is received, so a cost is negative.
 *
 * @param ledger the last revision of each pool's entry for each quarter-hour, in order of time
 * @param co2Tonnes NaN where the data has no carbon intensity
 * @param stepsOutsideBand quarter-hours with the true level outside its band, summed over assets
 * @param byGauge for the assets that have each kind of gauge
 * @param figures the water let through gates, and the extremes of what other kinds of plant read out
 * @param estimates the last of each asset
 */
public record Outcome(
        List<LedgerEntry> ledger,
        double co2Tonnes,
        long stepsOutsideBand,
        Map<Gauge, Levels> byGauge,
        Map<String, Double> figures,
        List<AssetEstimate> estimates,
        long starts,
        long activations,
        long rejectedBidMessages,
        long commands,
        long deadLetters,
        Map<AlarmKind, Long> alarms) {

    /**
     * In the gauge's unit.
     *
     * @param endAboveTarget the mean over assets; in a short run, water left standing flatters the cost
     */
    public record Levels(double worstBreach, double endAboveTarget) {}

    public Levels levels(Gauge gauge) {
        return byGauge.getOrDefault(gauge, new Levels(0, 0));
    }

    public double worstBreachM() {
        return levels(Gauge.WATER_LEVEL).worstBreach;
    }

    public BigDecimal cashEur(Function<LedgerEntry, BigDecimal> market) {
        return ledger.stream().map(market).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    public BigDecimal costEur() {
        return cashEur(Entries::totalEur).negate();
    }

    /** NaN unless the reference cost something, since a ratio would then mislead. */
    public double costOver(Outcome reference) {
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
