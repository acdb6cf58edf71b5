package io.headroom.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.testing.Child;
import io.headroom.cli.testing.Cli;
import io.headroom.data.internal.feeds.FeedList;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.testing.Http;
import io.headroom.scada.internal.bridge.BridgeSettings;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.plc.ModbusPanels;
import io.headroom.simulator.internal.plc.PanelMaps;
import io.headroom.simulator.internal.plc.Plc;
import io.headroom.simulator.internal.world.Plant;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.WetWeek;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests a live run whose prices and rain come from local stand-ins for the services, and whose pumping station is
 * reached over Modbus.
 */
class FeedsIT {
    private static final String KEY = "k3y-0123456789abcdef";

    @TempDir
    Path dir;

    private final int deskPort = Ports.free();
    private final int kafkaPort = Ports.free();
    private final int modbusPort = Ports.free();
    private HttpServer services;
    private Path config;
    private Plc plc;

    @BeforeEach
    void start() throws IOException {
        Instant from = Instant.now().truncatedTo(ChronoUnit.HOURS).minus(Duration.ofDays(3));
        services = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        answer(
                "/prices",
                200,
                "{\"base\": [{\"start\": \"%s\", \"end\": \"%s\", \"price\": {\"value\": \"0.05\"}}]}"
                        .formatted(from, from.plus(Duration.ofDays(6))));
        answer(
                "/forecast",
                200,
                "{\"hourly\": {\"time\": %s, \"precipitation\": %s}}"
                        .formatted(
                                LongStream.range(0, 168)
                                        .map(hour -> from.getEpochSecond() + 3_600 * hour)
                                        .boxed()
                                        .toList(),
                                Collections.nCopies(168, 0.2)));
        answer("/settlement-prices", 400, "unknown key " + KEY);
        services.start();
        Files.writeString(dir.resolve("key"), KEY);
        Path fleet = Files.writeString(
                dir.resolve("fleet.yaml"),
                Files.readString(TestFleets.smallPool())
                        + "\nforecasts: {runoff: [{soil_mm: 30, evaporation_mm_h: 0.07, reservoirs_h: [3, 48]}]}\n");
        long first = Quarters.of(Instant.now());
        plc = new Plc(
                new Plant(
                        TestFleets.read(fleet).asset("s01"),
                        Scenario.of(WetWeek.generate(1, first, first + 96), first, first + 96, true)),
                InstantSource.system(),
                Duration.ofSeconds(30));
        config = Files.writeString(dir.resolve("live.yaml"), """
            fleet: fleet.yaml
            kafka: {port: %d}
            desk: {port: %d}
            feeds:
              energyzero: {base_url: 'http://127.0.0.1:%d'}
              open_meteo: [{base_url: 'http://127.0.0.1:%3$d', latitude: 52, longitude: 5}]
              tennet: {base_url: 'http://127.0.0.1:%3$d', key_file: key, data: [settlement-prices]}
            bridge:
            %s""".formatted(
                        kafkaPort,
                        deskPort,
                        services.getAddress().getPort(),
                        PanelMaps.bridge("", Map.of(plc, PanelMaps.modbus(plc, modbusPort, 1)))
                                .indent(2)));
    }

    @AfterEach
    void stop() {
        services.stop(0);
    }

    private void answer(String path, int status, String text) {
        services.createContext(path, exchange -> {
            exchange.sendResponseHeaders(status, 0);
            try (OutputStream body = exchange.getResponseBody()) {
                body.write(text.getBytes(StandardCharsets.UTF_8));
            }
        });
    }

    @Test
    @SuppressWarnings("try")
    void feedsAloneBringAStationUnderAPlan() throws Exception {
        try (var device = new ModbusPanels(modbusPort, List.of(plc));
                var run = Child.start(dir.resolve("run.log"), "run", config)) {
            run.awaitUntil(() -> Http.isHealthy(deskPort));
            run.awaitUntil(() -> Http.get(deskPort, "/api/assets/s01")
                    .json()
                    .at("/asset/steered_by")
                    .asText()
                    .equals("plan"));
            run.awaitUntil(
                    () -> Http.get(deskPort, "/api/feeds").body().matches("(?s).*energyzero.*open-meteo.*HTTP 400.*"));
            assertThat(Http.get(deskPort, "/metrics").body())
                    .containsPattern("headroom_feed_age_seconds\\{feed=\"open-meteo\"} \\d");
            assertThat(Cli.run("export", "plans", dir.resolve("fleet.yaml"), "--kafka", "127.0.0.1:" + kafkaPort)
                            .out())
                    .contains("<locationId>s01</locationId>");
            assertThat(findings()).containsEntry("kafka", true).containsEntry("device s01", true);
            assertThat(Http.get(deskPort, "/api/feeds").body()).doesNotContain(KEY);
            run.stop();
            assertThat(run.log())
                    .contains("feed tennet/settlement-prices: HTTP 400")
                    .doesNotContain(KEY);
        }
    }

    @Test
    void theDoctorNamesWhatIsWrongAndNothingElse() {
        assertThat(findings())
                .isEqualTo(Map.of(
                        "kafka",
                        true,
                        "desk",
                        true,
                        "series",
                        true,
                        "feed energyzero",
                        true,
                        "feed open-meteo",
                        true,
                        "feed tennet/settlement-prices",
                        false,
                        "device s01",
                        false));
        assertThat(dir.resolve("headroom-data")).doesNotExist();
    }

    @Test
    void theExampleIsReadAsFarAsItsSecrets() throws IOException {
        Files.copy(Path.of("../examples/fleet.yaml"), dir.resolve("fleet.yaml"), StandardCopyOption.REPLACE_EXISTING);
        RunConfig example = RunConfig.read(Files.writeString(
                config, Files.readString(Path.of("../examples/live.yaml")).replaceAll("_env: \\w+", "_file: key")));
        assertThat(FeedList.read(example)).hasSize(13);
        assertThat(BridgeSettings.read(example).plants()).hasSize(1);
    }

    private Map<String, Boolean> findings() {
        Cli doctor = Cli.run("doctor", config, "--json");
        assertThat(doctor.exitCode()).isEqualTo(1);
        assertThat(doctor.out() + doctor.err()).doesNotContain(KEY);
        try {
            return new ObjectMapper()
                    .readTree(doctor.out())
                    .get("checks")
                    .valueStream()
                    .collect(Collectors.toMap(
                            check -> check.get("part").asText(),
                            check -> check.get("sound").asBoolean()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
