package io.headroom.scada.internal.station;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.StartStopControl;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.SeriesSource;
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
    final double value;
    final ActuatorState[] actuators;

    private final boolean[] isUsable;
    private final double headM;

    private StationSnapshot(Asset asset, Telemetry reading, List<String> outOfService, Instant now) {
        this.asset = asset;
        this.now = now;
        value = MissingValues.gaugeOrNaN(reading, asset.model().gauge().name());
        actuators = new ActuatorState[asset.model().actuators().size()];
        isUsable = new boolean[actuators.length];
        for (int i = 0; i < actuators.length; i++) {
            Actuator actuator = asset.model().actuators().get(i);
            PumpStatus status = reading.getPumps().get(i);
            actuators[i] = new ActuatorState(
                    actuator.modeIndex(status.getMode()).orElseThrow(),
                    status.getSince() == null
                            ? Double.POSITIVE_INFINITY
                            : Math.max(0, Quarters.secondsBetween(status.getSince(), now)));
            isUsable[i] = status.getAvailable()
                    && !outOfService.contains(actuator.id())
                    && !actuator.isOutDuring(now, now.plusSeconds(1));
        }
        headM = asset.model() instanceof Basin basin ? headM(basin, value, reading) : 0;
    }

    private static double headM(Basin basin, double levelM, Telemetry reading) {
        SeriesSource outer = basin.boundarySources().outerLevelM();
        Double outerM = reading.getOuterLevelM() == null && outer.series() == null
                ? (Double) outer.offset()
                : reading.getOuterLevelM();
        // An unknown head is no reason to stop pumping, so assume a head that every pump can lift.
        return outerM != null
                ? basin.headM(levelM, new BoundaryConditions(0, outerM, 0))
                : (basin.actuators().stream()
                                        .mapToDouble(Actuator::minHeadM)
                                        .max()
                                        .orElse(0)
                                + basin.actuators().stream()
                                        .mapToDouble(Actuator::maxHeadM)
                                        .min()
                                        .orElse(0))
                        / 2;
    }

    static Optional<StationSnapshot> of(Asset asset, Telemetry reading, List<String> outOfService, Instant now) {
        return Double.isNaN(MissingValues.gaugeOrNaN(
                                reading, asset.model().gauge().name()))
                        || reading.getPumps().size() < asset.model().actuators().size()
                ? Optional.empty()
                : Optional.of(new StationSnapshot(asset, reading, outOfService, now));
    }

    boolean isUsable(int pump) {
        return isUsable[pump];
    }

    boolean isAnyRunning() {
        return Arrays.stream(actuators).anyMatch(ActuatorState::isRunning);
    }

    /** The settings that level control would choose, given whether it is draining. */
    ActuatorSettings byLevel(boolean runs) {
        return new ActuatorSettings(
                StartStopControl.modes(
                        asset.basin(), asset.gridConnection().limitKw(), runs, headM, actuators, this::isUsable),
                StartStopControl.gateM3s(asset.basin(), value, 0));
    }

    /**
     * The settings that drain as fast as possible, and never slower than the request, because the head may come from a
     * gauge that has failed.
     */
    ActuatorSettings draining(ActuatorSettings asked) {
        ActuatorSettings flatOut = byLevel(true);
        return new ActuatorSettings(
                flatOut.runningCount() < asked.runningCount() ? asked.modes() : flatOut.modes(),
                Math.max(asked.gateM3s(), flatOut.gateM3s()));
    }

    /** The requested pump modes, with the gate at least as far open as level control would set it. */
    ActuatorSettings withLevelGate(ActuatorSettings asked) {
        return new ActuatorSettings(
                asked.modes(), Math.max(asked.gateM3s(), byLevel(false).gateM3s()));
    }

    boolean hasUsableActuator() {
        return IntStream.range(0, actuators.length).anyMatch(this::isUsable);
    }
}
