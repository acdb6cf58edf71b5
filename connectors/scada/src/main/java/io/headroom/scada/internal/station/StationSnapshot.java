package io.headroom.scada.internal.station;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.OuterLevel;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.Band;
import io.headroom.plant.ControlAction;
import io.headroom.plant.FallbackControl;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.internal.records.MissingValues;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A plant at one moment, made from telemetry in which the gauge and every actuator could be read. */
final class StationSnapshot {
    final Asset asset;
    final Instant now;

    /** What the gauge reads. */
    final double value;

    final ActuatorState[] actuators;

    private final boolean[] isUsable;
    private final FallbackControl localControl;
    private final FallbackControl.FieldState field;

    private StationSnapshot(Asset asset, Telemetry telemetry, List<String> outOfService, Instant now) {
        this.asset = asset;
        this.now = now;
        PlantModel model = asset.model();
        double[] measured = model.stateNames().stream()
                .mapToDouble(name -> MissingValues.gaugeOrNaN(telemetry, name))
                .toArray();
        value = measured[0];
        actuators = new ActuatorState[model.actuators().size()];
        isUsable = new boolean[actuators.length];
        for (int i = 0; i < actuators.length; i++) {
            Actuator actuator = model.actuators().get(i);
            PumpStatus status = telemetry.getPumps().get(i);
            actuators[i] = new ActuatorState(
                    actuator.modeIndex(status.getMode()).orElseThrow(),
                    status.getSince() == null
                            ? Double.POSITIVE_INFINITY
                            : Math.max(0, Quarters.secondsBetween(status.getSince(), now)));
            isUsable[i] = status.getAvailable()
                    && !outOfService.contains(actuator.id())
                    && !actuator.isOutDuring(now, now.plusSeconds(1));
        }
        localControl = model.fallbackControl();
        field = new FallbackControl.FieldState(
                measured,
                knownConditions(model, telemetry, now),
                actuators,
                this::isUsable,
                asset.connection().limitKw());
    }

    /** Empty if the gauge or an actuator could not be read. */
    static Optional<StationSnapshot> of(Asset asset, Telemetry telemetry, List<String> outOfService, Instant now) {
        PlantModel model = asset.model();
        return Double.isNaN(MissingValues.gaugeOrNaN(telemetry, model.gauge().name()))
                        || telemetry.getPumps().size() < model.actuators().size()
                ? Optional.empty()
                : Optional.of(new StationSnapshot(asset, telemetry, outOfService, now));
    }

    Band band() {
        return asset.model().bands().at(now);
    }

    boolean isUsable(int actuator) {
        return isUsable[actuator];
    }

    boolean hasUsableActuator() {
        return IntStream.range(0, actuators.length).anyMatch(this::isUsable);
    }

    boolean isAnyRunning() {
        return Arrays.stream(actuators).anyMatch(ActuatorState::isRunning);
    }

    /**
     * Whether the bridge guards the plant with interlocks on its reading, as {@link FallbackControl#thresholds}
     * explains.
     */
    boolean hasLimitInterlocks() {
        return localControl.thresholds().isPresent();
    }

    boolean isLocalControlActive(boolean wasActive) {
        return localControl.isActive(field, wasActive);
    }

    ControlAction localAction(boolean isActive) {
        return localControl.action(field, isActive);
    }

    /**
     * What local control does when it is active, but never with fewer actuators or less gate flow than was requested.
     * Local control may be misled by a second gauge that has failed, such as that of the outer level.
     */
    ControlAction activeAndAtLeast(ControlAction requested) {
        ControlAction local = localAction(true);
        return new ControlAction(
                ControlActions.runningCount(local) < ControlActions.runningCount(requested)
                        ? requested.modes()
                        : local.modes(),
                Math.max(requested.gateM3s(), local.gateM3s()));
    }

    /** The requested modes, with the gate at least as far open as local control would set it. */
    ControlAction withLocalGate(ControlAction requested) {
        return new ControlAction(
                requested.modes(),
                Math.max(requested.gateM3s(), localAction(false).gateM3s()));
    }

    /** A bridge has no series, so it knows only the conditions that are constant or measured. The others are NaN. */
    private static double[] knownConditions(PlantModel model, Telemetry telemetry, Instant now) {
        double[] conditions = model.conditions((series, quarter) -> Double.NaN, Quarters.of(now));
        int outerLevel = OuterLevel.indexIn(model);
        if (outerLevel >= 0 && telemetry.getOuterLevelM() != null) {
            conditions[outerLevel] = telemetry.getOuterLevelM();
        }
        return conditions;
    }
}
