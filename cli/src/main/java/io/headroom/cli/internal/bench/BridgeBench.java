package io.headroom.cli.internal.bench;

import io.headroom.cli.internal.stack.DataFolder;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Fleet;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.plant.Actuator;
import io.headroom.scada.internal.bridge.BridgeSettings;
import io.headroom.scada.internal.bridge.LiveBridge;
import io.headroom.scada.internal.station.TagNames;
import io.headroom.schemas.Command;
import io.headroom.simulator.internal.plc.DataPoint;
import io.headroom.simulator.internal.plc.ModbusDeviceServer;
import io.headroom.simulator.internal.plc.SimulatedBridgeConfig;
import io.headroom.simulator.internal.plc.SimulatedDevice;
import io.headroom.simulator.internal.plc.SimulatedPlc;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SimulatedPlant;
import io.headroom.simulator.internal.world.SyntheticWetWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.jspecify.annotations.Nullable;

/** Times commands from a producer, through Kafka and the bridge, into the registers of simulated Modbus devices. */
public final class BridgeBench {
    private static final int WARM_UP_ROUNDS = 12;
    private static final int ROUNDS = 20;
    private static final long ROUND_NANOS = Duration.ofSeconds(1).toNanos();

    /**
     * The latencies when each device gets one command a second: {@code spread} evenly over that second, or sent to all
     * devices in one {@code burst}.
     */
    public record Result(int devices, Latencies spread, Latencies burst) {}

    private record SentCommand(double command, long atNanos) {}

    private final Map<String, SentCommand> awaited = new ConcurrentHashMap<>();
    private final Queue<Double> latenciesMs = new ConcurrentLinkedQueue<>();
    private final FleetIndex fleet;
    private long sequence;

    private BridgeBench(FleetIndex fleet) {
        this.fleet = fleet;
    }

    /** Runs the benchmark on devices that are copies of the pattern fleet's stations. */
    public static Result run(Fleet pattern, int devices) {
        return new BridgeBench(new FleetIndex(FleetCopies.of(pattern, devices))).run();
    }

    private Result run() {
        long first = Quarters.of(Instant.now());
        Scenario scenario = Scenario.of(
                SyntheticWetWeek.generate(1, first, first + Quarters.PER_DAY), first, first + Quarters.PER_DAY, true);
        int port = Ports.findFree();
        Map<SimulatedDevice, String> maps = new LinkedHashMap<>();
        List<SimulatedDevice> timed = new ArrayList<>();
        for (Asset asset : fleet.definition().assets()) {
            var simulatedPlc = new SimulatedPlc(
                    new SimulatedPlant(asset, scenario), InstantSource.system(), Duration.ofSeconds(15));
            timed.add(new TimedPlc(simulatedPlc));
            maps.put(simulatedPlc, SimulatedBridgeConfig.modbusEntry(simulatedPlc, port, timed.size()));
        }
        // Each command starts or stops a pump, far more often than the default interlocks allow, so they are relaxed.
        String yaml = SimulatedBridgeConfig.bridgeSection("safeguards: {starts_per_hour: 3600, stagger_s: 0}", maps);
        try (var folder = DataFolder.temporary();
                var broker = new EmbeddedBroker(folder.path(), Ports.findFree());
                var server = new ModbusDeviceServer(port, timed);
                var bridge = new LiveBridge(
                        BridgeSettings.parse(yaml, fleet, folder.path()),
                        broker.kafka(),
                        folder.path(),
                        InstantSource.system(),
                        line -> {});
                var producer = KafkaClients.producer(broker.kafka())) {
            while (!bridge.bridge().pollAll()) {
                LockSupport.parkNanos(ROUND_NANOS);
            }
            runRounds(producer, WARM_UP_ROUNDS, true);
            runRounds(producer, WARM_UP_ROUNDS, false);
            return new Result(timed.size(), runRounds(producer, ROUNDS, true), runRounds(producer, ROUNDS, false));
        }
    }

    /** A latency counts from when its command was due to be sent, so a stalled sender cannot hide a delay. */
    private Latencies runRounds(KafkaProducer<byte[], byte[]> producer, int rounds, boolean isSpread) {
        List<Asset> assets = fleet.definition().assets();
        latenciesMs.clear();
        long startNanos = System.nanoTime();
        for (int round = 0; round < rounds; round++) {
            sequence++;
            for (int i = 0; i < assets.size(); i++) {
                long dueNanos = startNanos + round * ROUND_NANOS + (isSpread ? i * ROUND_NANOS / assets.size() : 0);
                Timing.sleepUntil(dueNanos);
                recordMissed(awaited.put(assets.get(i).id(), new SentCommand((double) (sequence % 2), dueNanos)));
                KafkaClients.send(producer, RawRecord.of(command(assets.get(i))));
            }
        }
        LockSupport.parkNanos(ROUND_NANOS);
        List.copyOf(awaited.keySet()).forEach(id -> recordMissed(awaited.remove(id)));
        return Latencies.of(latenciesMs);
    }

    /** Records a command that never arrived, with the time that was spent waiting for it as its latency. */
    private void recordMissed(@Nullable SentCommand sentCommand) {
        if (sentCommand != null) {
            latenciesMs.add((System.nanoTime() - sentCommand.atNanos) / 1e6);
        }
    }

    private Command command(Asset asset) {
        Map<String, String> pumps = new HashMap<>();
        asset.model()
                .actuators()
                .forEach(actuator -> pumps.put(
                        actuator.id(), actuator.modeName(pumps.isEmpty() ? (int) (sequence % 2) - 1 : Actuator.OFF)));
        Instant now = Instant.now();
        return new Command(
                asset.id() + ":" + sequence,
                asset.id(),
                sequence,
                now,
                now.plusSeconds(60),
                "benchmark",
                pumps,
                0.0,
                0.0,
                0.0,
                true,
                false,
                Map.of());
    }

    /** A simulated PLC that records a latency when the awaited command is written to its first pump. */
    private final class TimedPlc implements SimulatedDevice {
        private final SimulatedPlc simulatedPlc;
        private final String watched;

        TimedPlc(SimulatedPlc simulatedPlc) {
            this.simulatedPlc = simulatedPlc;
            watched = SimulatedPlc.pointName(
                    simulatedPlc.plant().asset().model().actuators().get(0).id(), TagNames.COMMAND);
        }

        @Override
        public String id() {
            return simulatedPlc.id();
        }

        @Override
        public List<DataPoint> points() {
            return simulatedPlc.points();
        }

        @Override
        public Map<String, Double> read() {
            return simulatedPlc.read();
        }

        @Override
        public void write(Map<String, Double> values) {
            simulatedPlc.write(values);
            SentCommand sentCommand = awaited.get(id());
            if (sentCommand != null
                    && Objects.equals(values.get(watched), sentCommand.command)
                    && awaited.remove(id(), sentCommand)) {
                latenciesMs.add((System.nanoTime() - sentCommand.atNanos) / 1e6);
            }
        }
    }
}
