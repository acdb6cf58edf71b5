package io.headroom.cli.scada;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.internal.wire.ManualClock;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.internal.uplink.TopicFollower;
import io.headroom.engine.testing.TestRecords;
import io.headroom.jobs.internal.flink.EmbeddedFlinkJob;
import io.headroom.jobs.internal.flink.StreamJob;
import io.headroom.plant.Gauge;
import io.headroom.scada.internal.bridge.BridgeSettings;
import io.headroom.scada.internal.bridge.LiveBridge;
import io.headroom.scada.testing.BridgeFixture;
import io.headroom.scada.testing.DeviceSpy;
import io.headroom.schemas.Ack;
import io.headroom.schemas.AckStatus;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.Market;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.plc.ModbusDeviceServer;
import io.headroom.simulator.internal.plc.SimulatedBridgeConfig;
import io.headroom.simulator.internal.plc.SimulatedDevice;
import io.headroom.simulator.internal.plc.SimulatedPlc;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SimulatedPlant;
import io.headroom.worker.internal.streams.OptimizerWorker;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The live pipeline and bridge on real sockets, with a clock that the test moves. Three storms come that were not
 * forecast and pass the pumps' capacity, and in each a link is cut. From each cut on, a twin of every plant is left to
 * plain level control.
 */
class StormIT {
    private static final int STEP_S = 30;
    private static final int STORM_EVERY_QUARTERS = 48;
    private static final int STORM_FROM = 4;
    private static final int STORM_UNTIL = 20;
    private static final int CUT_UNTIL = 24;
    private static final double USUAL_MM_H = 0.1;
    private static final Duration WATCHDOG = Duration.ofSeconds(45);
    private static final MarketPolicy POLICY = new MarketPolicy(Strategy.SPOT, false, false, false);
    private static final FleetIndex ROSTER =
            TestFleets.read(TestFleets.smallPool(), "assets.*.area_ha=24", "assets.*.planning.horizon_hours=12");
    private static final long FIRST = Quarters.of(PipelineRig.START);

    @TempDir
    Path dir;

    private final int kafkaPort = Ports.findFree();
    private final int modbusPort = Ports.findFree();
    private final KafkaConnection kafka = KafkaConnection.at("127.0.0.1:" + kafkaPort);
    private final ManualClock clock = new ManualClock(PipelineRig.START);
    private final List<SpecificRecord> seen = new CopyOnWriteArrayList<>();
    private final AtomicInteger pulses = new AtomicInteger();
    private final Map<String, Instant> ladderTimes = new ConcurrentHashMap<>();
    private final List<DeviceSpy> plants = new ArrayList<>();
    private final List<List<SimulatedPlc>> twins = new ArrayList<>();
    private EmbeddedBroker broker;
    private OptimizerWorker optimizerWorker;
    private ModbusDeviceServer wire;
    private LiveBridge bridge;
    private KafkaProducer<byte[], byte[]> producer;
    private boolean isPipelineUp = true;

    @Test
    void noCutFloodsMoreThanLevelControlAndMarketControlResumes() {
        Map<SimulatedDevice, String> maps = new LinkedHashMap<>();
        for (Asset asset : ROSTER.definition().assets()) {
            plants.add(new DeviceSpy(plc(asset)));
            maps.put(
                    plants.get(plants.size() - 1).device(),
                    SimulatedBridgeConfig.modbusEntry(
                            plants.get(plants.size() - 1).device(), modbusPort, plants.size()));
        }
        IntStream.range(0, 3)
                .forEach(cut -> twins.add(
                        ROSTER.definition().assets().stream().map(this::plc).toList()));
        broker = new EmbeddedBroker(dir, kafkaPort);
        wire = new ModbusDeviceServer(modbusPort, plants);
        optimizerWorker = worker();
        producer = KafkaClients.producer(kafka);
        bridge = new LiveBridge(
                BridgeSettings.parse(SimulatedBridgeConfig.bridgeSection("poll_s: 0.2", maps), ROSTER, dir),
                kafka,
                dir,
                clock,
                line -> {});
        try (var job = new EmbeddedFlinkJob(
                        StreamJob.stages(FleetSource.fixed(ROSTER), POLICY), kafka, dir.resolve("flink"), false);
                var watcher = new TopicFollower(
                        kafka,
                        Stream.of(Topic.BASELINES, Topic.LADDERS, Topic.ALARMS, Topic.ACKS)
                                .collect(Collectors.toMap(topic -> topic, topic -> Duration.ofDays(1))),
                        this::note)) {
            // Prices rise and fall every hour, so that some plants pump as a storm begins and others wait.
            KafkaClients.sendAndWait(
                    kafka,
                    List.of(
                            RawRecord.of(new Prices(
                                    Market.DAY_AHEAD,
                                    PipelineRig.START,
                                    PipelineRig.START,
                                    IntStream.range(0, 400)
                                            .mapToObj(quarter -> 60 + 50 * Math.sin(quarter / 3.0))
                                            .toList())),
                            RawRecord.of(new Forecast(
                                    SeriesNames.RUNOFF,
                                    ForecastSource.USER,
                                    PipelineRig.START,
                                    PipelineRig.START,
                                    Collections.nCopies(400, USUAL_MM_H),
                                    List.of()))));
            BridgeFixture.awaitUntil(() -> bridge.bridge().pollAll() && job.isRunning() && optimizerWorker.isRunning());
            storm(
                    0,
                    "broker",
                    AlarmKind.FALLBACK,
                    () -> broker.close(),
                    () -> broker = new EmbeddedBroker(dir, kafkaPort));
            storm(1, "worker", AlarmKind.FALLBACK, () -> optimizerWorker.close(), () -> optimizerWorker = worker());
            storm(
                    2,
                    "device link",
                    AlarmKind.DEVICE_LOST,
                    () -> wire.close(),
                    () -> wire = new ModbusDeviceServer(modbusPort, plants));
        } finally {
            bridge.close();
            wire.close();
            optimizerWorker.close();
            producer.close(Duration.ZERO);
            broker.close();
        }
    }

    private void storm(int number, String link, AlarmKind alarm, Runnable cut, Runnable mend) {
        long first = FIRST + (long) number * STORM_EVERY_QUARTERS;
        Instant cutAt = Quarters.start(first + STORM_FROM + 1).plusSeconds(120);
        while (clock.instant().isBefore(cutAt)) {
            step();
        }
        awaitMarketControl(Quarters.start(first));
        List<SimulatedPlc> locals = twins.remove(0);
        locals.forEach(twin -> twin.write(Map.of("heartbeat", 0.0)));
        isPipelineUp = alarm == AlarmKind.DEVICE_LOST;
        cut.run();
        double[][] breachM = new double[2][plants.size()];
        while (Quarters.of(clock.instant()) < first + CUT_UNTIL) {
            step();
            for (int i = 0; i < plants.size(); i++) {
                breachM[0][i] = Math.max(breachM[0][i], plants.get(i).read().get("level_m") - 0.1);
                breachM[1][i] = Math.max(breachM[1][i], locals.get(i).read().get("level_m") - 0.1);
            }
        }
        System.out.printf(
                "%s cut: worst breach %.1f mm, under level control %.1f mm%n",
                link,
                1000 * Arrays.stream(breachM[0]).max().orElseThrow(),
                1000 * Arrays.stream(breachM[1]).max().orElseThrow());
        IntStream.range(0, plants.size())
                .forEach(i -> assertThat(breachM[0][i])
                        .as(link)
                        .isLessThanOrEqualTo(breachM[1][i] + Gauge.WATER_LEVEL.tolerance()));
        assertThat(Arrays.stream(breachM[1]).max().orElseThrow())
                .as("the storm is a real one")
                .isPositive();

        mend.run();
        Instant mendedAt = clock.instant();
        await().atMost(Duration.ofMinutes(2)).untilAsserted(() -> {
            assertThat(optimizerWorker.failure()).isEmpty();
            assertThat(optimizerWorker.isRunning()).as("the worker runs").isTrue();
            List<Alarm> since = TestRecords.ofType(seen, Alarm.class).stream()
                    .filter(raised -> raised.getTime().isAfter(Quarters.start(first)))
                    .toList();
            // A device's own poll may notice the cut before the clock has moved.
            assertThat(since.stream()
                            .filter(raised -> raised.getKind() == alarm
                                    && !raised.getTime().isBefore(cutAt))
                            .map(Alarm::getSubject)
                            .distinct())
                    .as("the cut at %s is told, among %s", cutAt, since)
                    .hasSameSizeAs(plants);
        });
        BridgeFixture.awaitUntil(() -> bridge.bridge().pollAll()
                && plants.stream()
                        .allMatch(plant -> alarm != AlarmKind.DEVICE_LOST
                                || !plant.writes().isEmpty()));
        isPipelineUp = true;
        while (Quarters.of(clock.instant()) < first + CUT_UNTIL + 4) {
            step();
        }
        awaitMarketControl(mendedAt);
    }

    /**
     * Every plant has applied a command that was decided since then. On a busy machine the clock may have outrun a command,
     * and a plant that seemed to lag is only taken back in the next quarter-hour; so the clock moves on if need be.
     */
    private void awaitMarketControl(Instant since) {
        Instant latest = clock.instant().plus(Duration.ofMinutes(20));
        for (int looks = 1; !isUnderMarketControl(since); looks++) {
            assertThat(clock.instant())
                    .as("alarms: %s", TestRecords.ofType(seen, Alarm.class))
                    .isBefore(latest);
            LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
            if (looks > 100 && looks % 10 == 0) {
                step();
            }
        }
        mirror();
    }

    private boolean isUnderMarketControl(Instant since) {
        tick();
        return bridge.bridge().pollAll()
                && plants.stream().allMatch(plant -> plant.read().get("remote") == 1)
                && TestRecords.ofType(seen, Ack.class).stream()
                                .filter(ack -> ack.getStatus() == AckStatus.APPLIED
                                        && ack.getSequence() >= since.toEpochMilli())
                                .map(Ack::getAssetId)
                                .distinct()
                                .count()
                        == plants.size();
    }

    private void step() {
        mirror();
        clock.set(clock.instant().plusSeconds(STEP_S));
        bridge.bridge().pollAll();
        if (isPipelineUp) {
            int before = pulses.get();
            tick();
            await().atMost(Duration.ofMinutes(3))
                    .pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofMillis(2))
                    .until(() -> pulses.get() > before
                            && ladderTimes.values().stream()
                                            .filter(time -> Quarters.of(time) == Quarters.of(clock.instant()))
                                            .count()
                                    == plants.size());
        }
    }

    private void tick() {
        Stream.of(Phase.DETECT, Phase.DISPATCH)
                .forEach(phase -> KafkaClients.send(
                        producer,
                        RawRecord.of(new Tick(PipelineRig.POOL, clock.instant(), phase, System.nanoTime(), false))));
    }

    /** Until its cut, a twin gets every write that its plant gets. */
    private void mirror() {
        for (int i = 0; i < plants.size(); i++) {
            List<Map<String, Double>> writes = plants.get(i).writes();
            while (!writes.isEmpty()) {
                Map<String, Double> write = writes.remove(0);
                for (List<SimulatedPlc> set : twins) {
                    set.get(i).write(write);
                    set.get(i).read();
                }
            }
            for (List<SimulatedPlc> set : twins) {
                set.get(i).read();
            }
        }
    }

    private void note(SpecificRecord record) {
        if (record instanceof Baseline) {
            pulses.incrementAndGet();
        } else if (record instanceof Ladder ladder) {
            ladderTimes.put(ladder.getAssetId(), ladder.getTime());
        } else {
            seen.add(record);
        }
    }

    private OptimizerWorker worker() {
        return new OptimizerWorker(
                OptimizerWorker.stages(FleetSource.fixed(ROSTER), POLICY, false),
                kafka,
                dir.resolve("worker"),
                false,
                new SimpleMeterRegistry());
    }

    private SimulatedPlc plc(Asset asset) {
        Series runoff = Series.of(FIRST, FIRST + 400, quarter -> {
            long into = (quarter - FIRST) % STORM_EVERY_QUARTERS;
            return into >= STORM_FROM && into < STORM_UNTIL ? 0.9 : USUAL_MM_H;
        });
        return new SimulatedPlc(
                new SimulatedPlant(
                        asset,
                        Scenario.of(
                                new SeriesSet("storms", Map.of(SeriesNames.RUNOFF, runoff)), FIRST, FIRST + 400, true)),
                clock,
                WATCHDOG);
    }
}
