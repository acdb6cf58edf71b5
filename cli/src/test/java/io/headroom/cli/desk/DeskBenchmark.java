package io.headroom.cli.desk;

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
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Not a test, and not run with them; docs/performance.md has the command. */
class DeskBenchmark {
    private static final int ASSETS = 1_000;
    private static final int SAMPLES = 40;
    private static final int STALLED_BROWSERS = 20;

    @Test
    void pageLoadAndEventToScreen(@TempDir Path dir) throws Exception {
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
            await().atMost(Duration.ofMinutes(5))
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
            load.scheduleAtFixedRate(
                    () -> KafkaClients.send(
                            producer,
                            reading(
                                    assets.get(1 + sent.incrementAndGet() % (ASSETS - 1)),
                                    scenario.end().plusMillis(sent.get()),
                                    0)),
                    0,
                    1,
                    TimeUnit.MILLISECONDS);
            for (String[] view : new String[][] {
                {"#/", "#position"},
                {"#/pools", "#setpoint"},
                {"#/assets/" + assets.get(0).id(), "#why"},
                {"#/assets", "tbody tr"}
            }) {
                browser.driver.get("about:blank");
                long from = System.nanoTime();
                browser.driver.get("http://127.0.0.1:" + desk.port() + "/" + view[0]);
                System.out.printf(
                        "load of %s: %.0f ms%n",
                        view[0], millisUntil(from, () -> !browser.text(view[1]).isEmpty()));
            }
            timeEvents(browser, producer, assets.get(0), scenario.end());
        } finally {
            load.shutdownNow();
            for (Socket socket : stalled) {
                socket.close();
            }
        }
    }

    @Test
    void memoryOverAMonth() {
        FleetIndex fleet = TestFleets.read(TestFleets.shipped("polder-pool"));
        var deskReadModel = new DeskReadModel(FleetSource.fixed(fleet), InstantSource.system());
        Map<String, Integer> stored = new HashMap<>();
        InMemoryReplay.run(fleet, Strategy.ALL_MARKETS, TestScenarios.wetHours(30 * 24), (now, records, plants) -> {
            records.forEach(
                    record -> deskReadModel.update(record, 0, now, (key, bytes) -> stored.put(key, bytes.length)));
            if (Duration.between(SyntheticWetWeek.START, now).toMinutes() % (6 * 24 * 60) == 0) {
                System.out.printf(
                        "day %d: %,d slots, %.1f MB stored%n",
                        Duration.between(SyntheticWetWeek.START, now).toDays(),
                        deskReadModel.slotsInUse(),
                        stored.values().stream().mapToLong(size -> size).sum() / 1e6);
            }
        });
    }

    private static void timeEvents(Browser browser, KafkaProducer<byte[], byte[]> producer, Asset asset, Instant after)
            throws InterruptedException {
        double[] millis = new double[SAMPLES];
        for (int i = 0; i < SAMPLES; i++) {
            String level = "%.3f".formatted(0.2 + i / 1000.0);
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
        await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(20)).until(condition);
        return (System.nanoTime() - fromNanos) / 1e6;
    }
}
