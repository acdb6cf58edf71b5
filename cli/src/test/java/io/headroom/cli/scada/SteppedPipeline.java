package io.headroom.cli.scada;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.testing.TestBroker;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.testing.TestPorts;
import io.headroom.jobs.internal.flink.EmbeddedFlinkJob;
import io.headroom.jobs.internal.flink.StreamJob;
import io.headroom.scada.internal.bridge.BridgeSettings;
import io.headroom.scada.internal.bridge.LiveBridge;
import io.headroom.scada.testing.BridgeFixture;
import io.headroom.schemas.Control;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.simulator.internal.plc.ManualClock;
import io.headroom.simulator.internal.plc.ModbusDeviceServer;
import io.headroom.simulator.internal.plc.SimulatedBridgeConfig;
import io.headroom.simulator.internal.plc.SimulatedDevice;
import io.headroom.worker.internal.streams.OptimizerWorker;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;

/**
 * A broker, the Flink job, the worker and a bridge, all in live mode and on real sockets, around a clock that a test
 * moves. A step ends only when every part that is up has handled all of its records, so what happens at each simulated
 * instant does not depend on the speed of the machine.
 */
final class SteppedPipeline implements AutoCloseable {
    /** A part that can be cut. */
    enum Part {
        BROKER,
        WORKER,
        DEVICE_LINK
    }

    private static final MarketPolicy POLICY = new MarketPolicy(Strategy.SPOT, false, false, false);

    private final FleetIndex fleet;
    private final List<TwinnedPlc> plcs;
    private final ManualClock clock;
    private final Path dir;
    private final int kafkaPort = TestPorts.free();
    private final int modbusPort = TestPorts.free();
    private final KafkaConnection kafka = KafkaConnection.at("127.0.0.1:" + kafkaPort);
    private final RecordsInFlight inFlight = new RecordsInFlight();
    private final List<Stage> workerStages;
    private final KafkaProducer<byte[], byte[]> producer;
    private final LiveBridge bridge;
    private final EmbeddedFlinkJob job;
    private EmbeddedBroker broker;
    private OptimizerWorker worker;
    private ModbusDeviceServer deviceServer;
    private boolean isPipelineUp = true;
    private long tickCount;

    SteppedPipeline(FleetIndex fleet, List<TwinnedPlc> plcs, ManualClock clock, Path dir) {
        this.fleet = fleet;
        this.plcs = plcs;
        this.clock = clock;
        this.dir = dir;
        workerStages = inFlight.track(OptimizerWorker.stages(FleetSource.fixed(fleet), POLICY, false));
        List<Stage> jobStages = inFlight.track(StreamJob.stages(FleetSource.fixed(fleet), POLICY));
        Map<SimulatedDevice, String> entries = new LinkedHashMap<>();
        for (TwinnedPlc plc : plcs) {
            entries.put(plc.plant, SimulatedBridgeConfig.modbusEntry(plc.plant, modbusPort, entries.size() + 1));
        }
        var settings = BridgeSettings.parse(SimulatedBridgeConfig.bridgeSection("poll_s: 0.2", entries), fleet, dir);

        broker = new EmbeddedBroker(dir, kafkaPort);
        deviceServer = new ModbusDeviceServer(modbusPort, plcs);
        worker = startWorker();
        producer = KafkaClients.producer(kafka);
        bridge = new LiveBridge(settings, kafka, dir, clock, line -> {}, inFlight);
        job = new EmbeddedFlinkJob(jobStages, kafka, dir.resolve("flink"), false);
    }

    /** Waits until every part is ready, gives the pipeline the facts, and lets it decide for the first instant. */
    void start(List<SpecificRecord> facts) throws InterruptedException {
        BridgeFixture.awaitUntil(() -> bridge.bridge().pollAll() && job.isRunning() && worker.isRunning());
        facts.forEach(this::send);
        // This control changes nothing. The bridge reads controls from any time back, so once it has this one, it is
        // following its topics and cannot miss a record that follows.
        send(Control.newBuilder()
                .setAssetId(plcs.get(0).id())
                .setTime(clock.instant())
                .setBy("test")
                .build());
        decide();
    }

    /** Moves the clock on, and returns once the bridge and the pipeline have done all that they do at that instant. */
    void step(Duration step) throws InterruptedException {
        bridge.bridge().betweenPolls(() -> clock.advance(step));
        decide();
    }

    void cut(Part part) {
        switch (part) {
            case BROKER -> broker.close();
            case WORKER -> worker.close();
            case DEVICE_LINK -> deviceServer.close();
        }
        isPipelineUp = part == Part.DEVICE_LINK;
        pollPlants();
    }

    /** Starts the part again, and waits with the clock standing still until it is back and the backlog is handled. */
    void restore(Part part) throws InterruptedException {
        switch (part) {
            case BROKER -> broker = new EmbeddedBroker(dir, kafkaPort);
            case WORKER -> worker = startWorker();
            case DEVICE_LINK -> deviceServer = new ModbusDeviceServer(modbusPort, plcs);
        }
        BridgeFixture.awaitUntil(() -> {
            assertThat(worker.failure()).isEmpty();
            return worker.isRunning() && job.isRunning() && bridge.bridge().pollAllReachable();
        });
        isPipelineUp = true;
        pollPlants();
        inFlight.awaitNone();
    }

    <T extends SpecificRecord> List<T> read(Topic topic, Class<T> type) {
        return new TestBroker(kafka, () -> {}).read(topic, type);
    }

    @Override
    public void close() {
        job.close();
        bridge.close();
        deviceServer.close();
        worker.close();
        producer.close(Duration.ZERO);
        broker.close();
        inFlight.close();
    }

    private void decide() throws InterruptedException {
        pollPlants();
        if (isPipelineUp) {
            inFlight.awaitNone();
            tick(Phase.DETECT);
            tick(Phase.DISPATCH);
            pollPlants();
            inFlight.awaitNone();
        }
    }

    /** The first poll writes what is due, and the second reads it back. Any further poll at this instant changes nothing. */
    private void pollPlants() {
        bridge.bridge().pollAll();
        bridge.bridge().pollAll();
    }

    private void tick(Phase phase) throws InterruptedException {
        fleet.poolIds().forEach(poolId -> send(new Tick(poolId, clock.instant(), phase, tickCount++, false)));
        inFlight.awaitNone();
    }

    private void send(SpecificRecord record) {
        inFlight.onSending(record);
        KafkaClients.send(producer, RawRecord.of(record));
    }

    private OptimizerWorker startWorker() {
        return new OptimizerWorker(workerStages, kafka, dir.resolve("worker"), false, new SimpleMeterRegistry());
    }
}
