package io.headroom.cli.internal.bench;

import io.headroom.cli.internal.stack.DataFolder;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Fleet;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.kafka.Clients;
import io.headroom.engine.internal.stage.Letter;
import io.headroom.scada.internal.bridge.BridgeSettings;
import io.headroom.scada.internal.bridge.LiveBridge;
import io.headroom.scada.internal.station.Tags;
import io.headroom.schemas.Command;
import io.headroom.simulator.internal.plc.ModbusPanels;
import io.headroom.simulator.internal.plc.Panel;
import io.headroom.simulator.internal.plc.PanelMaps;
import io.headroom.simulator.internal.plc.Plc;
import io.headroom.simulator.internal.plc.Point;
import io.headroom.simulator.internal.world.Plant;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.WetWeek;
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

    private record Sent(double command, long atNanos) {}

    private final Map<String, Sent> awaited = new ConcurrentHashMap<>();
    private final Queue<Double> millis = new ConcurrentLinkedQueue<>();
    private final Roster roster;
    private long sequence;

    private BridgeBench(Roster roster) {
        this.roster = roster;
    }

    /** Runs the benchmark on devices that are copies of the pattern fleet's stations. */
    public static Result run(Fleet pattern, int devices) {
        return new BridgeBench(new Roster(Copies.of(pattern, devices))).run();
    }

    private Result run() {
        long first = Quarters.of(Instant.now());
        Scenario scenario = Scenario.of(
                WetWeek.generate(1, first, first + Quarters.PER_DAY), first, first + Quarters.PER_DAY, true);
        int port = Ports.free();
        Map<Panel, String> maps = new LinkedHashMap<>();
        List<Panel> timed = new ArrayList<>();
        for (Asset asset : roster.fleet().assets()) {
            var plc = new Plc(new Plant(asset, scenario), InstantSource.system(), Duration.ofSeconds(15));
            timed.add(new Timed(plc));
            maps.put(plc, PanelMaps.modbus(plc, port, timed.size()));
        }
        // Each command starts or stops a pump, far more often than the default interlocks allow, so they are relaxed.
        String yaml = PanelMaps.bridge("safeguards: {starts_per_hour: 3600, stagger_s: 0}", maps);
        try (var folder = DataFolder.temporary();
                var broker = new EmbeddedBroker(folder.path(), Ports.free());
                var server = new ModbusPanels(port, timed);
                var bridge = new LiveBridge(
                        BridgeSettings.parse(yaml, roster, folder.path()),
                        broker.brokers(),
                        folder.path(),
                        InstantSource.system(),
                        line -> {});
                var producer = Clients.producer(broker.brokers())) {
            while (!bridge.bridge().pollAll()) {
                LockSupport.parkNanos(ROUND_NANOS);
            }
            rounds(producer, WARM_UP_ROUNDS, true);
            rounds(producer, WARM_UP_ROUNDS, false);
            return new Result(timed.size(), rounds(producer, ROUNDS, true), rounds(producer, ROUNDS, false));
        }
    }

    /** A latency counts from when its command was due to be sent, so a stalled sender cannot hide a delay. */
    private Latencies rounds(KafkaProducer<byte[], byte[]> producer, int rounds, boolean isSpread) {
        List<Asset> assets = roster.fleet().assets();
        millis.clear();
        long startNanos = System.nanoTime();
        for (int round = 0; round < rounds; round++) {
            sequence++;
            for (int i = 0; i < assets.size(); i++) {
                long dueNanos = startNanos + round * ROUND_NANOS + (isSpread ? i * ROUND_NANOS / assets.size() : 0);
                Timing.sleepUntil(dueNanos);
                missed(awaited.put(assets.get(i).id(), new Sent((double) (sequence % 2), dueNanos)));
                Clients.post(producer, Letter.of(command(assets.get(i))));
            }
        }
        LockSupport.parkNanos(ROUND_NANOS);
        List.copyOf(awaited.keySet()).forEach(id -> missed(awaited.remove(id)));
        return Latencies.of(millis);
    }

    /** Records a command that never arrived, with the time that was spent waiting for it as its latency. */
    private void missed(@Nullable Sent sent) {
        if (sent != null) {
            millis.add((System.nanoTime() - sent.atNanos) / 1e6);
        }
    }

    private Command command(Asset asset) {
        Map<String, String> pumps = new HashMap<>();
        asset.model()
                .pumps()
                .forEach(pump ->
                        pumps.put(pump.id(), pump.modeName(pumps.isEmpty() ? (int) (sequence % 2) - 1 : Pump.OFF)));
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
    private final class Timed implements Panel {
        private final Plc plc;
        private final String watched;

        Timed(Plc plc) {
            this.plc = plc;
            watched = Plc.point(plc.plant().asset().model().pumps().get(0).id(), Tags.COMMAND);
        }

        @Override
        public String id() {
            return plc.id();
        }

        @Override
        public List<Point> points() {
            return plc.points();
        }

        @Override
        public Map<String, Double> read() {
            return plc.read();
        }

        @Override
        public void write(Map<String, Double> values) {
            plc.write(values);
            Sent sent = awaited.get(id());
            if (sent != null && Objects.equals(values.get(watched), sent.command) && awaited.remove(id(), sent)) {
                millis.add((System.nanoTime() - sent.atNanos) / 1e6);
            }
        }
    }
}
