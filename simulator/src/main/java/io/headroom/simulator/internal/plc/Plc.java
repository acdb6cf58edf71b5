package io.headroom.simulator.internal.plc;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.plant.Gauge;
import io.headroom.domain.internal.plant.PlantModel;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.schemas.Command;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.internal.records.Gaps;
import io.headroom.simulator.internal.world.Plant;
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
public final class Plc implements Panel {
    private static final String MANUAL = "manual";
    public static final String GATE_COMMAND = "gate_command_m3s";

    private final Plant plant;
    private final InstantSource clock;
    private final Duration watchdog;
    private final List<Point> points = new ArrayList<>(List.of(
            Point.real("power_kw", 2, false),
            new Point("meter_kwh", 4, Point.Kind.UINT32, 0.001, false),
            Point.real("gate_m3s", 6, false),
            Point.word(MANUAL, 8, true),
            Point.word("remote", 99, false),
            Point.real(GATE_COMMAND, 100, true),
            Point.word(OWNER, 102, true),
            Point.word(HEARTBEAT, 103, true)));
    private final Map<String, Double> held = new HashMap<>();
    private Instant remoteUntil = Instant.MIN;
    private long sequence;

    /**
     * Creates a controller.
     *
     * @param watchdog how long the heartbeat may stand still before the plant returns to local control
     */
    public Plc(Plant plant, InstantSource clock, Duration watchdog) {
        this.plant = plant;
        this.clock = clock;
        this.watchdog = watchdog;
        PlantModel model = plant.asset().model();
        List<String> gauges = Stream.concat(
                        model.stateNames().stream(),
                        model.conditionNames().stream().filter(Weather.OUTER_LEVEL::equals))
                .limit(2)
                .toList();
        for (int i = 0; i < gauges.size(); i++) {
            points.add(
                    i,
                    new Point(
                            gauges.get(i),
                            i,
                            Point.Kind.INT16,
                            model.gauge().equals(Gauge.WATER_LEVEL) ? 0.001 : 0.01,
                            false));
        }
        List<Pump> pumps = model.pumps();
        for (int i = 0; i < pumps.size(); i++) {
            points.add(Point.word(point(pumps.get(i).id(), "mode"), 9 + 2 * i, false));
            points.add(Point.word(point(pumps.get(i).id(), "fault"), 10 + 2 * i, false));
            points.add(Point.word(point(pumps.get(i).id(), "command"), 104 + i, true));
        }
        points.stream().filter(Point::isWritable).forEach(point -> held.put(point.name(), 0.0));
    }

    public static String point(String pumpId, String part) {
        return "pumps." + pumpId + "." + part;
    }

    public Plant plant() {
        return plant;
    }

    @Override
    public String id() {
        return plant.asset().id();
    }

    @Override
    public List<Point> points() {
        return Collections.unmodifiableList(points);
    }

    @Override
    public synchronized Map<String, Double> read() {
        Instant now = clock.instant();
        Telemetry sensed = plant.sense(now);
        Map<String, Double> values = new HashMap<>(held);
        plant.asset().model().stateNames().forEach(name -> values.put(name, Gaps.gauge(sensed, name)));
        Optional.ofNullable(sensed.getOuterLevelM()).ifPresent(levelM -> values.put(Weather.OUTER_LEVEL, levelM));
        values.put("power_kw", requireNonNull(sensed.getPowerKw()));
        values.put("meter_kwh", requireNonNull(sensed.getMeterWh()) / 1000.0);
        values.put("gate_m3s", requireNonNull(sensed.getGateM3s()));
        values.put("remote", remoteUntil.isAfter(now) ? 1.0 : 0.0);
        for (int i = 0; i < sensed.getPumps().size(); i++) {
            PumpStatus status = sensed.getPumps().get(i);
            values.put(
                    point(status.getId(), "mode"),
                    plant.asset()
                                    .model()
                                    .pumps()
                                    .get(i)
                                    .modeIndex(status.getMode())
                                    .orElseThrow()
                            + 1.0);
            values.put(point(status.getId(), "fault"), status.getAvailable() ? 0.0 : 1.0);
        }
        return values;
    }

    /** The command points take effect only when the heartbeat changes, so that half a write is never acted on. */
    @Override
    public synchronized void write(Map<String, Double> values) {
        boolean beats = values.containsKey(HEARTBEAT) && !values.get(HEARTBEAT).equals(held.get(HEARTBEAT));
        held.putAll(values);
        boolean isLocal = value(HEARTBEAT) == 0 || value(MANUAL) != 0;
        if (beats || isLocal) {
            Instant now = clock.instant();
            Map<String, String> modes = new HashMap<>();
            for (Pump pump : plant.asset().model().pumps()) {
                int mode = (int) value(point(pump.id(), "command")) - 1;
                modes.put(
                        pump.id(),
                        pump.modeName(mode < 0 || mode >= pump.modes().size() ? Pump.OFF : mode));
            }
            remoteUntil = isLocal ? now : now.plus(watchdog);
            plant.obey(
                    new Command(
                            "",
                            id(),
                            ++sequence,
                            now,
                            now.plus(watchdog),
                            "",
                            modes,
                            value(GATE_COMMAND) > 0 ? value(GATE_COMMAND) : 0,
                            0.0,
                            0.0,
                            true,
                            isLocal,
                            Map.of()),
                    now);
        }
    }

    private double value(String name) {
        return held.getOrDefault(name, 0.0);
    }
}
