package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.market.Levies;
import io.headroom.domain.internal.plant.Gauge;
import io.headroom.domain.internal.plant.PlantModel;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.Memory;
import io.headroom.engine.internal.stage.Table;
import io.headroom.jobs.internal.estimate.Estimator;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.internal.records.Gaps;
import io.headroom.schemas.internal.state.Reading;
import io.headroom.schemas.internal.state.Totals;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Validates telemetry, and keeps each asset's last plausible state. */
final class Readings {
    private static final Duration CLOCK_PLAY = Duration.ofMinutes(5);
    /** How much waves and noise may add to the change between two readings, in standard deviations of the gauge. */
    private static final double JITTER_SIGMAS = 25;

    private static final String UNFIT = "its pumps or their modes are not those of the fleet file";
    private static final double LARGEST = 1e6;
    private static final double SMOOTHING = 0.2;

    /**
     * A measured power that differs from the curves by more than this share is a fault, and does not calibrate them.
     */
    private static final double MOST_POWER_ERROR = 0.3;

    private final Table<Reading> table;

    private final Memory memory;
    private final Estimator estimator;

    Readings(Memory memory, Estimator estimator) {
        this.memory = memory;
        this.estimator = estimator;
        table = memory.table(Reading.class);
    }

    @Nullable
    Reading of(Asset asset, Instant now) {
        forgetIfAfter(asset, now.plus(CLOCK_PLAY), now);
        return table.get(asset.id());
    }

    /** Discards a reading from the future, which would never go stale and would hide every true reading. */
    void forgetIfAfter(Asset asset, Instant limit, Instant now) {
        Reading reading = table.get(asset.id());
        if (reading != null && reading.getLatestAt().isAfter(limit)) {
            forget(asset, reading, now, "it is dated " + reading.getLatestAt());
        }
    }

    void forgetIfUnfit(Asset asset, Instant now) {
        Reading reading = table.get(asset.id());
        if (reading != null
                && reading.getState() != null
                && !reading.getState()
                        .getPumps()
                        .equals(inFleetOrder(asset.model(), reading.getState().getPumps()))) {
            forget(asset, reading, now, UNFIT);
        }
    }

    private void forget(Asset asset, Reading reading, Instant now, String why) {
        table.put(asset.id(), new Reading(null, now, why, false, null, reading.getTotals(), null));
    }

    /**
     * Stores a reading, unless it is a repeat or is older than the one held. An implausible reading keeps the last good
     * state and marks it with the fault.
     */
    void take(Asset asset, Telemetry telemetry) {
        Reading last = table.get(asset.id());
        if (last != null && !telemetry.getTime().isAfter(last.getLatestAt())) {
            return;
        }
        AssetState before = last == null ? null : last.getState();
        PlantModel model = asset.model();
        double level = Gaps.gauge(telemetry, model.gauge().name());
        List<PumpStatus> pumps = inFleetOrder(model, telemetry.getPumps());
        String fault =
                pumps == null && (!Double.isNaN(level) || telemetry.getFaults().isEmpty())
                        ? UNFIT
                        : levelFault(model, level, telemetry, before);
        if (telemetry.getPumps().stream()
                .anyMatch(pump -> pump.getSince() != null
                        && pump.getSince().isAfter(telemetry.getTime().plusSeconds(60)))) {
            fault = "a pump is said to have switched after the reading was taken";
        }
        AssetState state = before;
        Totals totals = last == null ? new Totals(0.0, 0.0, 0.0, Map.of()) : last.getTotals();
        if (pumps != null && fault == null) {
            state = state(model, level, pumps, telemetry, before == null ? 1 : before.getPowerFactor());
            totals = before == null ? totals : estimator.added(asset, totals, before, state);
        }
        table.put(
                asset.id(),
                new Reading(
                        state,
                        telemetry.getTime(),
                        fault,
                        telemetry.getManual(),
                        telemetry.getPowerKw(),
                        totals,
                        telemetry.getMeterWh()));
    }

    /** Returns the tax on the asset's next MWh, from what its meter has counted since the tax period began. */
    double taxEurMwh(Asset asset, long quarter) {
        Levies levies = asset.planning().levies();
        Reading reading = table.get(asset.id());
        Long meterWh = reading == null ? null : reading.getMeterWh();
        if (!levies.isTiered() || meterWh == null) {
            return levies.taxEurMwh(0);
        }
        if (memory.mark("tax period/" + asset.id(), 0) != levies.periodOf(quarter)) {
            memory.setMark("tax period/" + asset.id(), levies.periodOf(quarter));
            memory.setMark("opening meter/" + asset.id(), meterWh);
        }
        return levies.taxEurMwh(meterWh - memory.mark("opening meter/" + asset.id(), 0));
    }

    private static AssetState state(
            PlantModel model, double level, List<PumpStatus> pumps, Telemetry telemetry, double factor) {
        double outerM = Gaps.orNaN(telemetry.getOuterLevelM());
        double headM = model instanceof Basin basin ? basin.headM(level, new Weather(0, outerM, 0)) : 0;
        double error = Gaps.orNaN(telemetry.getPowerKw()) / modelledKw(model, headM, pumps, telemetry.getTime()) - 1;
        Map<String, Double> values = new TreeMap<>(telemetry.getValues());
        values.put(Gaps.GATE, Gaps.orNaN(telemetry.getGateM3s()));
        values.values().removeIf(value -> !(Math.abs(value) < LARGEST));
        // A second gauge that has failed is dropped, so that the filter does not drag the main gauge's estimate along.
        model.stateNames()
                .forEach(name -> values.computeIfPresent(
                        name,
                        (key, value) -> Math.abs(value - level) <= model.gauge().implausible() ? value : null));
        return new AssetState(
                telemetry.getTime(),
                level,
                Gaps.orNull(outerM),
                pumps,
                values.getOrDefault(Gaps.GATE, 0.0) > 0,
                Math.abs(error) < MOST_POWER_ERROR ? factor + SMOOTHING * (1 + error - factor) : factor,
                values);
    }

    private static @Nullable String levelFault(
            PlantModel model, double level, Telemetry telemetry, @Nullable AssetState before) {
        Gauge gauge = model.gauge();
        if (!Double.isFinite(level)) {
            return telemetry.getFaults().isEmpty()
                    ? "it has no " + gauge.noun()
                    : String.join("; ", telemetry.getFaults());
        }
        if (model.bands().at(telemetry.getTime()).breachM(level) > gauge.implausible()) {
            return "a %s of %s %s is not plausible".formatted(gauge.noun(), level, gauge.unit());
        }
        if (before != null
                && Math.abs(level - before.getLevelM())
                        > JITTER_SIGMAS * gauge.noise()
                                + gauge.fastestPerH()
                                        * Quarters.secondsBetween(before.getTime(), telemetry.getTime())
                                        / 3600) {
            return "the %s jumped from %s to %s %s".formatted(gauge.noun(), before.getLevelM(), level, gauge.unit());
        }
        return null;
    }

    /** Returns the power that the curves give for these modes, or NaN while an actuator is still starting. */
    private static double modelledKw(PlantModel model, double headM, List<PumpStatus> pumps, Instant time) {
        double kw = 0;
        for (int i = 0; i < pumps.size(); i++) {
            Pump pump = model.pumps().get(i);
            int mode = pump.modeIndex(pumps.get(i).getMode()).orElseThrow();
            Instant since = pumps.get(i).getSince();
            if (mode != Pump.OFF) {
                kw += since != null
                                && Quarters.secondsBetween(since, time)
                                        < pump.rules().startS()
                        ? Double.NaN
                        : pump.modes().get(mode).powerKw(headM);
            }
        }
        return kw;
    }

    /** Returns the statuses in the fleet file's order, or null if an actuator is missing or has an unknown mode. */
    private static @Nullable List<PumpStatus> inFleetOrder(PlantModel model, List<PumpStatus> reported) {
        List<PumpStatus> ordered = new ArrayList<>(reported.size());
        for (Pump pump : model.pumps()) {
            for (PumpStatus status : reported) {
                if (status.getId().equals(pump.id())
                        && pump.modeIndex(status.getMode()).isPresent()) {
                    ordered.add(status);
                    break;
                }
            }
        }
        return ordered.size() == model.pumps().size() ? ordered : null;
    }
}
