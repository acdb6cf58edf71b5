package io.headroom.simulator.internal.plc;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.plant.OuterLevel;
import io.headroom.plant.Actuator;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.Command;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.internal.records.MissingValues;
import io.headroom.simulator.internal.world.SimulatedPlant;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The controller of a simulated plant. It obeys its command points while the heartbeat keeps changing, and leaves the
 * plant to its local control otherwise.
 */
public final class SimulatedPlc implements SimulatedDevice {
    private static final String MANUAL = "manual";
    public static final String GATE_COMMAND = "gate_command_m3s";

    private final SimulatedPlant plant;
    private final InstantSource clock;
    private final Duration watchdog;
    private final List<DataPoint> points = new ArrayList<>(List.of(
            DataPoint.float32("power_kw", 2, false),
            new DataPoint("meter_kwh", 4, DataPoint.DataType.UINT32, 0.001, false),
            DataPoint.float32("gate_m3s", 6, false),
            DataPoint.int16(MANUAL, 8, true),
            DataPoint.int16("remote", 99, false),
            DataPoint.float32(GATE_COMMAND, 100, true),
            DataPoint.int16(OWNER, 102, true),
            DataPoint.int16(HEARTBEAT, 103, true)));
    private final Map<String, Double> writtenValues = new HashMap<>();
    private Instant remoteUntil = Instant.MIN;
    private long sequence;

    /**
     * Creates a controller.
     *
     * @param watchdog how long the heartbeat may stand still before the plant returns to local control
     */
    public SimulatedPlc(SimulatedPlant plant, InstantSource clock, Duration watchdog) {
        this.plant = plant;
        this.clock = clock;
        this.watchdog = watchdog;
        PlantModel model = plant.asset().model();
        // A register shows as many decimals as people are shown, and at least two.
        double gaugeScale = 1 / Math.pow(10, Math.max(2, model.gauge().decimals()));
        List<String> gauges = Stream.concat(
                        model.stateNames().stream(),
                        model.conditionNames().stream().filter(OuterLevel.NAME::equals))
                .limit(2)
                .toList();
        for (int i = 0; i < gauges.size(); i++) {
            points.add(i, new DataPoint(gauges.get(i), i, DataPoint.DataType.INT16, gaugeScale, false));
        }
        List<Actuator> actuators = model.actuators();
        for (int i = 0; i < actuators.size(); i++) {
            points.add(DataPoint.int16(pointName(actuators.get(i).id(), "mode"), 9 + 2 * i, false));
            points.add(DataPoint.int16(pointName(actuators.get(i).id(), "fault"), 10 + 2 * i, false));
            points.add(DataPoint.int16(pointName(actuators.get(i).id(), "command"), 104 + i, true));
        }
        points.stream().filter(DataPoint::isWritable).forEach(point -> writtenValues.put(point.name(), 0.0));
    }

    /** The name of an actuator's point. Clients know these names, so they begin with "pumps" for a heater too. */
    public static String pointName(String actuatorId, String part) {
        return "pumps." + actuatorId + "." + part;
    }

    public SimulatedPlant plant() {
        return plant;
    }

    @Override
    public String id() {
        return plant.asset().id();
    }

    @Override
    public List<DataPoint> points() {
        return Collections.unmodifiableList(points);
    }

    @Override
    public synchronized Map<String, Double> read() {
        Instant now = clock.instant();
        Telemetry sensed = plant.measure(now);
        Map<String, Double> values = new HashMap<>(writtenValues);
        plant.asset().model().stateNames().forEach(name -> values.put(name, MissingValues.gaugeOrNaN(sensed, name)));
        Optional.ofNullable(sensed.getOuterLevelM()).ifPresent(levelM -> values.put(OuterLevel.NAME, levelM));
        values.put("power_kw", requireNonNull(sensed.getPowerKw()));
        values.put("meter_kwh", requireNonNull(sensed.getMeterWh()) / 1000.0);
        values.put("gate_m3s", requireNonNull(sensed.getGateM3s()));
        values.put("remote", remoteUntil.isAfter(now) ? 1.0 : 0.0);
        for (int i = 0; i < sensed.getPumps().size(); i++) {
            PumpStatus status = sensed.getPumps().get(i);
            values.put(
                    pointName(status.getId(), "mode"),
                    plant.asset()
                                    .model()
                                    .actuators()
                                    .get(i)
                                    .modeIndex(status.getMode())
                                    .orElseThrow()
                            + 1.0);
            values.put(pointName(status.getId(), "fault"), status.getAvailable() ? 0.0 : 1.0);
        }
        return values;
    }

    /** The command points take effect only when the heartbeat changes, so that half a write is never acted on. */
    @Override
    public synchronized void write(Map<String, Double> values) {
        boolean hasNewHeartbeat =
                values.containsKey(HEARTBEAT) && !values.get(HEARTBEAT).equals(writtenValues.get(HEARTBEAT));
        writtenValues.putAll(values);
        boolean isLocal = writtenValue(HEARTBEAT) == 0 || writtenValue(MANUAL) != 0;
        if (hasNewHeartbeat || isLocal) {
            Instant now = clock.instant();
            Map<String, String> modes = new HashMap<>();
            for (Actuator actuator : plant.asset().model().actuators()) {
                int mode = (int) writtenValue(pointName(actuator.id(), "command")) - 1;
                modes.put(
                        actuator.id(),
                        actuator.modeName(mode < 0 || mode >= actuator.modes().size() ? Actuator.OFF : mode));
            }
            remoteUntil = isLocal ? now : now.plus(watchdog);
            plant.applyCommand(
                    new Command(
                            "",
                            id(),
                            ++sequence,
                            now,
                            now.plus(watchdog),
                            "",
                            modes,
                            writtenValue(GATE_COMMAND) > 0 ? writtenValue(GATE_COMMAND) : 0,
                            0.0,
                            0.0,
                            true,
                            isLocal,
                            Map.of()),
                    now);
        }
    }

    private double writtenValue(String name) {
        return writtenValues.getOrDefault(name, 0.0);
    }
}
