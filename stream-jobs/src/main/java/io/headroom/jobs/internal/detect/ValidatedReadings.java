package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.OuterLevel;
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
import io.headroom.schemas.internal.records.ValueKeys;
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

    /** A measured value of this size or more is taken for a fault, and is dropped. */
    private static final double MAX_MAGNITUDE = 1e6;

    private static final double POWER_FACTOR_SMOOTHING = 0.2;

    /**
     * A measured power that differs from the curves by more than this share is a fault, and does not calibrate them.
     */
    private static final double MAX_POWER_ERROR_SHARE = 0.3;

    private final StateTable<Reading> readings;

    private final StateEstimator estimator;

    ValidatedReadings(KeyedState state, StateEstimator estimator) {

        this.estimator = estimator;
        readings = state.table(Reading.class);
    }

    @Nullable
    Reading latest(Asset asset, Instant now) {
        discardIfDatedAfter(asset, now.plus(CLOCK_TOLERANCE), now);
        return readings.get(asset.id());
    }

    /** Discards a reading from the future, which would never go stale and would hide every true reading. */
    void discardIfDatedAfter(Asset asset, Instant limit, Instant now) {
        Reading reading = readings.get(asset.id());
        if (reading != null && reading.getLatestAt().isAfter(limit)) {
            discard(asset, reading, now, "it is dated " + reading.getLatestAt() + ", which is in the future");
        }
    }

    void discardIfActuatorsChanged(Asset asset, Instant now) {
        Reading reading = readings.get(asset.id());
        if (reading != null
                && reading.getState() != null
                && !reading.getState()
                        .getPumps()
                        .equals(inFleetOrder(asset.model(), reading.getState().getPumps()))) {
            discard(asset, reading, now, fleetMismatch(asset.model()));
        }
    }

    private void discard(Asset asset, Reading reading, Instant now, String fault) {
        readings.put(asset.id(), new Reading(null, now, fault, false, null, reading.getTotals(), null));
    }

    /**
     * Stores a reading, unless it is a repeat or is older than the one held. An implausible reading keeps the last good
     * state and marks it with the fault.
     */
    void update(Asset asset, Telemetry telemetry) {
        Reading last = readings.get(asset.id());
        if (last != null && !telemetry.getTime().isAfter(last.getLatestAt())) {
            return;
        }
        AssetState before = last == null ? null : last.getState();
        PlantModel model = asset.model();
        double gaugeValue = MissingValues.gaugeOrNaN(telemetry, model.gauge().name());
        List<PumpStatus> actuators = inFleetOrder(model, telemetry.getPumps());
        String fault = actuators == null
                        && (!Double.isNaN(gaugeValue) || telemetry.getFaults().isEmpty())
                ? fleetMismatch(model)
                : gaugeFault(model, gaugeValue, telemetry, before);
        if (telemetry.getPumps().stream()
                .anyMatch(status -> status.getSince() != null
                        && status.getSince().isAfter(telemetry.getTime().plusSeconds(60)))) {
            fault = "it says that a %s switched after the reading was taken"
                    .formatted(model.gauge().actuatorNoun());
        }
        AssetState state = before;
        Totals totals = last == null ? new Totals(0.0, 0.0, 0.0, Map.of()) : last.getTotals();
        if (actuators != null && fault == null) {
            state = toAssetState(model, gaugeValue, actuators, telemetry, before == null ? 1 : before.getPowerFactor());
            totals = before == null ? totals : estimator.accumulateTotals(asset, totals, before, state);
        }
        readings.put(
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

    private static String fleetMismatch(PlantModel model) {
        return "its %ss or their modes do not match the fleet file"
                .formatted(model.gauge().actuatorNoun());
    }

    private static AssetState toAssetState(
            PlantModel model, double gaugeValue, List<PumpStatus> actuators, Telemetry telemetry, double powerFactor) {
        double outerM = MissingValues.orNaN(telemetry.getOuterLevelM());
        double headM = OuterLevel.headM(model, gaugeValue, outerM);
        double powerError =
                MissingValues.orNaN(telemetry.getPowerKw()) / modelledKw(model, headM, actuators, telemetry.getTime())
                        - 1;
        Map<String, Double> values = new TreeMap<>(telemetry.getValues());
        values.put(ValueKeys.GATE_FLOW, MissingValues.orNaN(telemetry.getGateM3s()));
        values.values().removeIf(value -> !(Math.abs(value) < MAX_MAGNITUDE));
        // A second gauge that has failed is dropped, so that the filter does not drag the main gauge's estimate along.
        model.stateNames()
                .forEach(name -> values.computeIfPresent(
                        name,
                        (key, other) ->
                                Math.abs(other - gaugeValue) <= model.gauge().maxPlausibleBreach() ? other : null));
        return new AssetState(
                telemetry.getTime(),
                gaugeValue,
                MissingValues.orNull(outerM),
                actuators,
                values.getOrDefault(ValueKeys.GATE_FLOW, 0.0) > 0,
                Math.abs(powerError) < MAX_POWER_ERROR_SHARE
                        ? powerFactor + POWER_FACTOR_SMOOTHING * (1 + powerError - powerFactor)
                        : powerFactor,
                values);
    }

    private static @Nullable String gaugeFault(
            PlantModel model, double gaugeValue, Telemetry telemetry, @Nullable AssetState before) {
        Gauge gauge = model.gauge();
        if (!Double.isFinite(gaugeValue)) {
            return telemetry.getFaults().isEmpty()
                    ? "it has no " + gauge.noun()
                    : String.join("; ", telemetry.getFaults());
        }
        if (model.bands().at(telemetry.getTime()).breach(gaugeValue) > gauge.maxPlausibleBreach()) {
            return "a %s of %s %s is not plausible".formatted(gauge.noun(), gaugeValue, gauge.unit());
        }
        if (before != null
                && Math.abs(gaugeValue - before.getLevelM())
                        > JITTER_SIGMAS * gauge.noise()
                                + gauge.maxChangePerH()
                                        * Quarters.secondsBetween(before.getTime(), telemetry.getTime())
                                        / 3600) {
            return "the %s jumped from %s to %s %s"
                    .formatted(gauge.noun(), before.getLevelM(), gaugeValue, gauge.unit());
        }
        return null;
    }

    /** Returns the power that the curves give for these modes, or NaN while an actuator is still starting. */
    private static double modelledKw(PlantModel model, double headM, List<PumpStatus> actuators, Instant time) {
        double kw = 0;
        for (int i = 0; i < actuators.size(); i++) {
            Actuator actuator = model.actuators().get(i);
            int mode = actuator.modeIndex(actuators.get(i).getMode()).orElseThrow();
            Instant since = actuators.get(i).getSince();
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
