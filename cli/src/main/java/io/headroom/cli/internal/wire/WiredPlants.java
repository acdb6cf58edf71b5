package io.headroom.cli.internal.wire;

import static java.util.Objects.requireNonNull;

import io.headroom.cli.internal.stack.DataFolder;
import io.headroom.cli.internal.stack.ShutdownStack;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.scada.internal.bridge.Bridge;
import io.headroom.scada.internal.bridge.BridgeSettings;
import io.headroom.schemas.Activation;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Command;
import io.headroom.simulator.internal.plc.ManualClock;
import io.headroom.simulator.internal.plc.ModbusDeviceServer;
import io.headroom.simulator.internal.plc.OpcUaDeviceServer;
import io.headroom.simulator.internal.plc.SimulatedBridgeConfig;
import io.headroom.simulator.internal.plc.SimulatedDevice;
import io.headroom.simulator.internal.plc.SimulatedPlc;
import io.headroom.simulator.internal.plc.SimulatedTsoGateway;
import io.headroom.simulator.internal.replay.FieldLink;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SimulatedPlant;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/**
 * Puts a replay's plants and TSO behind Modbus and OPC UA servers, and steers them through the real bridge. The replay
 * carries the bridge's records to and from the pipeline.
 */
public final class WiredPlants implements FieldLink, AutoCloseable {
    /** Starts are not staggered, because a replay moves in whole minutes and cannot wait five seconds. */
    private static final String SETTINGS = "poll_s: 1\nsafeguards: {stagger_s: 0, report_s: %d}";

    private static final Duration WATCHDOG = Duration.ofSeconds(150);
    private static final Duration CLAIM_RETRY_PAUSE = Duration.ofMillis(500);

    /** Counted in attempts and not in seconds, so that a slow machine does not give up before its claims hold. */
    private static final int MAX_CLAIM_ATTEMPTS = 30;

    private final ManualClock clock;
    private final List<SimulatedPlc> plcs;
    private final Map<String, SimulatedTsoGateway> gateways = new LinkedHashMap<>();
    private final Map<String, Baseline> baselines = new HashMap<>();
    private final Queue<SpecificRecord> reports = new ConcurrentLinkedQueue<>();
    private final Map<String, Activation> setpoints = new ConcurrentHashMap<>();
    private final ShutdownStack shutdown = new ShutdownStack();
    private final Bridge bridge;

    /**
     * Starts the servers and the bridge. If both ports are given, every device is on both servers, and the bridge
     * reaches alternate devices over Modbus and OPC UA.
     */
    public WiredPlants(
            FleetIndex fleet,
            Scenario scenario,
            OptionalInt modbusPort,
            OptionalInt opcUaPort,
            int reportEveryS,
            Path folder) {
        clock = new ManualClock(scenario.start());
        plcs = SimulatedPlant.allOf(fleet, scenario).stream()
                .map(plant -> new SimulatedPlc(plant, clock, WATCHDOG))
                .toList();
        fleet.poolIds().forEach(id -> gateways.put(id, new SimulatedTsoGateway(id)));
        List<SimulatedDevice> simulated = Stream.<SimulatedDevice>concat(plcs.stream(), gateways.values().stream())
                .toList();
        Map<SimulatedDevice, String> devices = new LinkedHashMap<>();
        for (int i = 0; i < simulated.size(); i++) {
            devices.put(
                    simulated.get(i),
                    modbusPort.isPresent() && (opcUaPort.isEmpty() || i % 2 == 0)
                            ? SimulatedBridgeConfig.modbusEntry(simulated.get(i), modbusPort.getAsInt(), i + 1)
                            : SimulatedBridgeConfig.opcUaEntry(
                                    simulated.get(i), opcUaPort.orElseThrow(), "security: none"));
        }
        try {
            modbusPort.ifPresent(port -> shutdown.push(new ModbusDeviceServer(port, simulated)::close));
            opcUaPort.ifPresent(port -> shutdown.push(new OpcUaDeviceServer(port, simulated)::close));
            DataFolder dataFolder = DataFolder.createAndLock(folder);
            shutdown.push(dataFolder::close);
            bridge = new Bridge(
                    BridgeSettings.parse(
                            SimulatedBridgeConfig.bridgeSection(SETTINGS.formatted(reportEveryS), devices),
                            fleet,
                            folder),
                    dataFolder.path(),
                    clock,
                    this::collect);
            shutdown.push(bridge::close);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public Collection<SimulatedPlant> plants() {
        return plcs.stream().map(SimulatedPlc::plant).toList();
    }

    @Override
    public List<SpecificRecord> poll(Instant now) {
        bridge.betweenPolls(() -> clock.set(now));
        // In lock step the dispatcher does not repeat its baseline, so repeat it here to show the bridge that the
        // pipeline is alive.
        baselines.values().forEach(bridge::route);
        pollUntilOwned(bridge::pollAll);
        return Stream.generate(reports::poll).takeWhile(Objects::nonNull).toList();
    }

    @Override
    public Optional<Activation> setpoint(String poolId, Optional<Activation> sent, Instant now) {
        sent.ifPresent(activation -> requireNonNull(gateways.get(poolId))
                .write(Map.of(SimulatedTsoGateway.SETPOINT, activation.getSetpointKw())));
        bridge.poll(List.of(poolId));
        // The bridge may have read the setpoint while its clock stood still. Date it now, so that it wakes the
        // dispatcher in this minute.
        return Optional.ofNullable(setpoints.remove(poolId))
                .filter(read -> read.getSetpointKw() != 0 || !baselines.isEmpty())
                .map(read -> new Activation(poolId, now, read.getSetpointKw()));
    }

    @Override
    public void deliver(List<SpecificRecord> answers, Instant now) {
        Set<String> commanded = new HashSet<>();
        for (SpecificRecord record : answers) {
            bridge.route(record);
            if (record instanceof Command command) {
                commanded.add(command.getAssetId());
            } else if (record instanceof Baseline baseline) {
                baselines.merge(
                        baseline.getPoolId(),
                        baseline,
                        (one, other) -> other.getSequence() > one.getSequence() ? other : one);
            }
        }
        // Poll once to write the commands, and once more to read the actuators back before the clock moves on.
        pollUntilOwned(() -> bridge.poll(commanded));
        bridge.poll(commanded);
    }

    @Override
    public void close() {
        shutdown.close();
    }

    private void collect(SpecificRecord record) {
        if (record instanceof Activation activation) {
            setpoints.put(activation.getPoolId(), activation);
        } else {
            reports.add(record);
        }
    }

    /** Repeats the poll until the bridge owns its devices. A claim takes several seconds of wall-clock time. */
    private static void pollUntilOwned(BooleanSupplier poll) {
        for (int attempt = 1; !poll.getAsBoolean() && attempt < MAX_CLAIM_ATTEMPTS; attempt++) {
            LockSupport.parkNanos(CLAIM_RETRY_PAUSE.toNanos());
        }
    }
}
