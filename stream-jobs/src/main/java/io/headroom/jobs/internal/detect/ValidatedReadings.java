package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.market.Levies;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.jobs.internal.estimate.StateEstimator;
import io.headroom.plant.Actuator;
import io.headroom.plant.Gauge;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.internal.records.MissingValues;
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
final class ValidatedReadings {
    private static final Duration CLOCK_TOLERANCE = Duration.ofMinutes(5);
    /** How much waves and noise may add to the change between two readings, in standard deviations of the gauge. */
    private static final double JITTER_SIGMAS = 25;

    private static final String FLEET_MISMATCH = "its pumps or their modes are not those of the fleet file";
    private static final double MAX_MAGNITUDE = 1e6;
    private static final double POWER_FACTOR_SMOOTHING = 0.2;

    /**
     * A measured power that differs from the curves by more than this share is a fault, and does not calibrate them.
     */
    private static final double MAX_POWER_ERROR_SHARE = 0.3;

    private final StateTable<Reading> stateTable;

    private final KeyedState state;
    private final StateEstimator stateEstimator;

    ValidatedReadings(KeyedState state, StateEstimator stateEstimator) {
        this.state = state;
        this.stateEstimator = stateEstimator;
        stateTable = state.table(Reading.class);
    }

    @Nullable
    Reading latest(Asset asset, Instant now) {
        discardIfDatedAfter(asset, now.plus(CLOCK_TOLERANCE), now);
        return stateTable.get(asset.id());
    }

    /** Discards a reading from the future, which would never go stale and would hide every true reading. */
    void discardIfDatedAfter(Asset asset, Instant limit, Instant now) {
        Reading reading = stateTable.get(asset.id());
        if (reading != null && reading.getLatestAt().isAfter(limit)) {
            discard(asset, reading, now, "it is dated " + reading.getLatestAt());
        }
    }

    void discardIfActuatorsChanged(Asset asset, Instant now) {
        Reading reading = stateTable.get(asset.id());
        if (reading != null
                && reading.getState() != null
                && !reading.getState()
                        .getPumps()
                        .equals(inFleetOrder(asset.model(), reading.getState().getPumps()))) {
            discard(asset, reading, now, FLEET_MISMATCH);
        }
    }

    private void discard(Asset asset, Reading reading, Instant now, String why) {
        stateTable.put(asset.id(), new Reading(null, now, why, false, null, reading.getTotals(), null));
    }

    /**
     * Stores a reading, unless it is a repeat or is older than the one held. An implausible reading keeps the last good
     * state and marks it with the fault.
     */
    void update(Asset asset, Telemetry telemetry) {
        Reading last = stateTable.get(asset.id());
        if (last != null && !telemetry.getTime().isAfter(last.getLatestAt())) {
            return;
        }
        AssetState before = last == null ? null : last.getState();
        PlantModel model = asset.model();
        double level = MissingValues.gaugeOrNaN(telemetry, model.gauge().name());
        List<PumpStatus> pumps = inFleetOrder(model, telemetry.getPumps());
        String fault =
                pumps == null && (!Double.isNaN(level) || telemetry.getFaults().isEmpty())
                        ? FLEET_MISMATCH
                        : gaugeFault(model, level, telemetry, before);
        if (telemetry.getPumps().stream()
                .anyMatch(pump -> pump.getSince() != null
                        && pump.getSince().isAfter(telemetry.getTime().plusSeconds(60)))) {
            fault = "a pump is said to have switched after the reading was taken";
        }
        AssetState state = before;
        Totals totals = last == null ? new Totals(0.0, 0.0, 0.0, Map.of()) : last.getTotals();
        if (pumps != null && fault == null) {
            state = toAssetState(model, level, pumps, telemetry, before == null ? 1 : before.getPowerFactor());
            totals = before == null ? totals : stateEstimator.accumulateTotals(asset, totals, before, state);
        }
        stateTable.put(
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
        Levies levies = asset.planningSettings().levies();
        Reading reading = stateTable.get(asset.id());
        Long meterWh = reading == null ? null : reading.getMeterWh();
        if (!levies.isTiered() || meterWh == null) {
            return levies.marginalTaxEurMwh(0);
        }
        if (state.mark("tax period/" + asset.id(), 0) != levies.periodOf(quarter)) {
            state.setMark("tax period/" + asset.id(), levies.periodOf(quarter));
            state.setMark("opening meter/" + asset.id(), meterWh);
        }
        return levies.marginalTaxEurMwh(meterWh - state.mark("opening meter/" + asset.id(), 0));
    }

    private static AssetState toAssetState(
            PlantModel model, double level, List<PumpStatus> pumps, Telemetry telemetry, double factor) {
        double outerM = MissingValues.orNaN(telemetry.getOuterLevelM());
        double headM = model instanceof Basin basin ? basin.headM(level, new BoundaryConditions(0, outerM, 0)) : 0;
        double error =
                MissingValues.orNaN(telemetry.getPowerKw()) / modelledKw(model, headM, pumps, telemetry.getTime()) - 1;
        Map<String, Double> values = new TreeMap<>(telemetry.getValues());
        values.put(MissingValues.GATE_FLOW, MissingValues.orNaN(telemetry.getGateM3s()));
        values.values().removeIf(value -> !(Math.abs(value) < MAX_MAGNITUDE));
        // A second gauge that has failed is dropped, so that the filter does not drag the main gauge's estimate along.
        model.stateNames()
                .forEach(name -> values.computeIfPresent(
                        name,
                        (key, value) -> Math.abs(value - level) <= model.gauge().maxPlausibleBreach() ? value : null));
        return new AssetState(
                telemetry.getTime(),
                level,
                MissingValues.orNull(outerM),
                pumps,
                values.getOrDefault(MissingValues.GATE_FLOW, 0.0) > 0,
                Math.abs(error) < MAX_POWER_ERROR_SHARE
                        ? factor + POWER_FACTOR_SMOOTHING * (1 + error - factor)
                        : factor,
                values);
    }

    private static @Nullable String gaugeFault(
            PlantModel model, double level, Telemetry telemetry, @Nullable AssetState before) {
        Gauge gauge = model.gauge();
        if (!Double.isFinite(level)) {
            return telemetry.getFaults().isEmpty()
                    ? "it has no " + gauge.noun()
                    : String.join("; ", telemetry.getFaults());
        }
        if (model.bands().at(telemetry.getTime()).breach(level) > gauge.maxPlausibleBreach()) {
            return "a %s of %s %s is not plausible".formatted(gauge.noun(), level, gauge.unit());
        }
        if (before != null
                && Math.abs(level - before.getLevelM())
                        > JITTER_SIGMAS * gauge.noise()
                                + gauge.maxChangePerH()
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
            Actuator actuator = model.actuators().get(i);
            int mode = actuator.modeIndex(pumps.get(i).getMode()).orElseThrow();
            Instant since = pumps.get(i).getSince();
            if (mode != Actuator.OFF) {
                kw += since != null
                                && Quarters.secondsBetween(since, time)
                                        < actuator.rules().startS()
                        ? Double.NaN
                        : actuator.modes().get(mode).powerKw(headM);
            }
        }
        return kw;
    }

    /** Returns the statuses in the fleet file's order, or null if an actuator is missing or has an unknown mode. */
    private static @Nullable List<PumpStatus> inFleetOrder(PlantModel model, List<PumpStatus> reported) {
        List<PumpStatus> ordered = new ArrayList<>(reported.size());
        for (Actuator actuator : model.actuators()) {
            for (PumpStatus status : reported) {
                if (status.getId().equals(actuator.id())
                        && actuator.modeIndex(status.getMode()).isPresent()) {
                    ordered.add(status);
                    break;
                }
            }
        }
        return ordered.size() == model.actuators().size() ? ordered : null;
    }
}
