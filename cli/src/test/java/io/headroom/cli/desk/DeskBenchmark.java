package io.headroom.cli.desk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.backtest.testing.PipelineRig;
import io.headroom.cli.internal.bench.FleetCopies;
import io.headroom.cli.testing.TestBroker;
import io.headroom.desk.internal.Desk;
import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.testing.Browser;
import io.headroom.engine.testing.LoopbackHttp;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Trigger;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SyntheticWetWeek;
import io.headroom.simulator.testing.TestScenarios;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.utils.Utils;

/**
 * Measures how fast the desk's page is for a large fleet, and how much memory the read model takes. It prints the
 * figures, and fails only if the desk gives a wrong answer. The command is in docs/performance.md.
 */
public final class DeskBenchmark {
    private static final int ASSETS = 1_000;
    private static final int SAMPLES = 40;
    private static final int STALLED_BROWSERS = 20;

    /** Ends a run that hangs. It is not a limit on speed. */
    private static final Duration TIMEOUT = Duration.ofMinutes(5);

    private DeskBenchmark() {}

    public static void main(String[] args) throws Exception {
        Path dir = Files.createTempDirectory("headroom-desk-benchmark");
        try {
            measurePage(dir);
        } finally {
            Utils.delete(dir.toFile());
        }
        measureMemory();
    }

    private static void measurePage(Path dir) throws Exception {
        FleetIndex fleet = new FleetIndex(FleetCopies.of(
                TestFleets.read(TestFleets.shipped("polder-pool")).definition(), ASSETS));

        List<Socket> stalled = new ArrayList<>();
        ScheduledExecutorService load = Executors.newSingleThreadScheduledExecutor();
        try (var broker = TestBroker.start(dir);
                var producer = KafkaClients.producer(broker.kafka());
                var browser = new Browser();
                var desk = new Desk(
                        DeskSettings.onLoopback(0, List.of(), Duration.ofHours(1)),
                        FleetSource.fixed(fleet),
                        PipelineRig.ALL_MARKETS,
                        broker.kafka(),
                        dir,
                        new PrometheusMeterRegistry(PrometheusConfig.DEFAULT),
                        Map::of)) {
            Scenario scenario = TestScenarios.wetHours(25);
            InMemoryReplay.run(
                    fleet,
                    Strategy.ALL_MARKETS,
                    scenario,
                    (now, records, plants) -> records.stream()
                            .filter(record -> !(record instanceof Trigger))
                            .forEach(record -> KafkaClients.send(producer, RawRecord.of(record))));
            await().atMost(TIMEOUT)
                    .until(() -> LoopbackHttp.get(desk.port(), "/api/status")
                            .json()
                            .get("now")
                            .asText()
                            .equals(scenario.end().toString()));
            for (int i = 0; i < STALLED_BROWSERS; i++) {
                stalled.add(new Socket(InetAddress.getLoopbackAddress(), desk.port()));
                stalled.get(i)
                        .getOutputStream()
                        .write("GET /api/events HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(StandardCharsets.UTF_8));
            }
            List<Asset> assets = fleet.definition().assets();
            var sent = new AtomicInteger();
            var sender = load.scheduleAtFixedRate(
                    () -> KafkaClients.send(
                            producer,
                            reading(
                                    assets.get(1 + sent.incrementAndGet() % (ASSETS - 1)),
                                    scenario.end().plusMillis(sent.get()),
                                    0)),
                    0,
                    1,
                    TimeUnit.MILLISECONDS);
            timeLoad(browser, desk, "#/", "#position", "MWh");
            timeLoad(browser, desk, "#/pools", "main", "of 1,000");
            timeLoad(browser, desk, "#/assets/" + assets.get(0).id(), "#why", "because");
            timeLoad(browser, desk, "#/assets", "main", "1 to 100 of 1,000");
            timeReadings(browser, producer, assets.get(0), scenario.end());

            assertThat(browser.errors()).isEmpty();
            assertThat(sender.isDone())
                    .as("the background readings have stopped")
                    .isFalse();
        } finally {
            load.shutdownNow();
            for (Socket socket : stalled) {
                socket.close();
            }
        }
    }

    private static void measureMemory() {
        FleetIndex fleet = TestFleets.read(TestFleets.shipped("polder-pool"));
        var readModel = new DeskReadModel(FleetSource.fixed(fleet), InstantSource.system());
        Map<String, Integer> stored = new HashMap<>();
        NavigableMap<Long, Integer> slotsByDay = new TreeMap<>();
        InMemoryReplay.run(fleet, Strategy.ALL_MARKETS, TestScenarios.wetHours(30 * 24), (now, records, plants) -> {
            records.forEach(record -> readModel.update(record, 0, now, (key, bytes) -> stored.put(key, bytes.length)));
            if (Duration.between(SyntheticWetWeek.START, now).toMinutes() % (6 * 24 * 60) == 0) {
                long day = Duration.between(SyntheticWetWeek.START, now).toDays();
                slotsByDay.put(day, readModel.slotsInUse());
                System.out.printf(
                        "day %d: %,d slots, %.1f MB stored%n",
                        day,
                        readModel.slotsInUse(),
                        stored.values().stream().mapToLong(size -> size).sum() / 1e6);
            }
        });
        assertThat(stored).hasSize(readModel.slotsInUse());
        assertThat(slotsByDay.get(30L)).isLessThan((int) (1.02 * slotsByDay.get(6L)));
    }

    /** Times a cold load of a view, until the element shows the expected text. */
    private static void timeLoad(Browser browser, Desk desk, String view, String css, String expected) {
        browser.driver.get("about:blank");
        long fromNanos = System.nanoTime();
        browser.driver.get("http://127.0.0.1:" + desk.port() + "/" + view);
        System.out.printf(
                "load of %s: %.0f ms%n",
                view, millisUntil(fromNanos, () -> browser.text(css).contains(expected)));
    }

    /** Sends levels that are outside the band, and times each until the first row of the fleet's list shows it. */
    private static void timeReadings(
            Browser browser, KafkaProducer<byte[], byte[]> producer, Asset asset, Instant after)
            throws InterruptedException {
        double[] millis = new double[SAMPLES];
        for (int i = 0; i < SAMPLES; i++) {
            String level = "%.3f".formatted(0.2 + i / 1000.0);
            // The pauses spread the readings over the interval between two events.
            Thread.sleep(i * 37 % 250);
            long from = System.nanoTime();
            KafkaClients.send(producer, reading(asset, after.plusSeconds(1 + i), Double.parseDouble(level)));
            millis[i] = millisUntil(from, () -> browser.text("tbody tr").contains(level));
        }
        Arrays.sort(millis);
        System.out.printf(
                "from Kafka to the top of the list: median %.0f ms, worst %.0f ms%n",
                millis[SAMPLES / 2], millis[SAMPLES - 1]);
    }

    private static RawRecord reading(Asset asset, Instant time, double levelM) {
        return RawRecord.of(Telemetry.newBuilder()
                .setAssetId(asset.id())
                .setTime(time)
                .setLevelM(levelM)
                .setPowerKw(10.0)
                .build());
    }

    private static double millisUntil(long fromNanos, Callable<Boolean> condition) {
        await().atMost(TIMEOUT)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .until(condition);
        return (System.nanoTime() - fromNanos) / 1e6;
    }
}
