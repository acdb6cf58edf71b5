package io.headroom.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.testing.ChildProcess;
import io.headroom.cli.testing.CliRun;
import io.headroom.data.internal.feeds.FeedConfigReader;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.testing.LoopbackHttp;
import io.headroom.scada.internal.bridge.BridgeSettings;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.plc.ModbusDeviceServer;
import io.headroom.simulator.internal.plc.SimulatedBridgeConfig;
import io.headroom.simulator.internal.plc.SimulatedPlc;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SimulatedPlant;
import io.headroom.simulator.internal.world.SyntheticWetWeek;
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

    private final int deskPort = Ports.findFree();
    private final int kafkaPort = Ports.findFree();
    private final int modbusPort = Ports.findFree();
    private HttpServer services;
    private Path config;
    private SimulatedPlc simulatedPlc;

    @BeforeEach
    void start() throws IOException {
        Instant from = Instant.now().truncatedTo(ChronoUnit.HOURS).minus(Duration.ofDays(3));
        services = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        stubResponse(
                "/prices",
                200,
                "{\"base\": [{\"start\": \"%s\", \"end\": \"%s\", \"price\": {\"value\": \"0.05\"}}]}"
                        .formatted(from, from.plus(Duration.ofDays(6))));
        stubResponse(
                "/forecast",
                200,
                "{\"hourly\": {\"time\": %s, \"precipitation\": %s}}"
                        .formatted(
                                LongStream.range(0, 168)
                                        .map(hour -> from.getEpochSecond() + 3_600 * hour)
                                        .boxed()
                                        .toList(),
                                Collections.nCopies(168, 0.2)));
        stubResponse("/settlement-prices", 400, "unknown key " + KEY);
        services.start();
        Files.writeString(dir.resolve("key"), KEY);
        Path fleet = Files.writeString(
                dir.resolve("fleet.yaml"),
                Files.readString(TestFleets.smallPool())
                        + "\nforecasts: {runoff: [{soil_mm: 30, evaporation_mm_h: 0.07, reservoirs_h: [3, 48]}]}\n");
        long first = Quarters.of(Instant.now());
        simulatedPlc = new SimulatedPlc(
                new SimulatedPlant(
                        TestFleets.read(fleet).asset("s01"),
                        Scenario.of(SyntheticWetWeek.generate(1, first, first + 96), first, first + 96, true)),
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
                SimulatedBridgeConfig.bridgeSection(
                                "",
                                Map.of(simulatedPlc, SimulatedBridgeConfig.modbusEntry(simulatedPlc, modbusPort, 1)))
                        .indent(2)));
    }

    @AfterEach
    void stop() {
        services.stop(0);
    }

    private void stubResponse(String path, int status, String text) {
        services.createContext(path, exchange -> {
            exchange.sendResponseHeaders(status, 0);
            try (OutputStream body = exchange.getResponseBody()) {
                body.write(text.getBytes(StandardCharsets.UTF_8));
            }
        });
    }

    @Test
    @SuppressWarnings("try")
    void dataFromTheFeedsAloneIsEnoughToSteerAStationByAPlan() throws Exception {
        try (var device = new ModbusDeviceServer(modbusPort, List.of(simulatedPlc));
                var run = ChildProcess.start(dir.resolve("run.log"), "run", config)) {
            run.awaitUntil(() -> LoopbackHttp.isHealthy(deskPort));
            run.awaitUntil(() -> LoopbackHttp.get(deskPort, "/api/assets/s01")
                    .json()
                    .at("/asset/steered_by")
                    .asText()
                    .equals("plan"));
            run.awaitUntil(() -> LoopbackHttp.get(deskPort, "/api/feeds")
                    .body()
                    .matches("(?s).*energyzero.*open-meteo.*HTTP 400.*"));
            assertThat(LoopbackHttp.get(deskPort, "/metrics").body())
                    .containsPattern("headroom_feed_age_seconds\\{feed=\"open-meteo\"} \\d");
            assertThat(CliRun.run("export", "plans", dir.resolve("fleet.yaml"), "--kafka", "127.0.0.1:" + kafkaPort)
                            .out())
                    .contains("<locationId>s01</locationId>");
            assertThat(doctorFindings()).containsEntry("kafka", true).containsEntry("device s01", true);
            assertThat(LoopbackHttp.get(deskPort, "/api/feeds").body()).doesNotContain(KEY);
            run.stop();
            assertThat(run.log())
                    .contains("feed tennet/settlement-prices: HTTP 400")
                    .doesNotContain(KEY);
        }
    }

    @Test
    void theDoctorNamesWhatIsWrongAndNothingElse() {
        assertThat(doctorFindings())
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
    void theExampleConfigurationIsValidOnceItHasItsSecrets() throws IOException {
        Files.copy(Path.of("../examples/fleet.yaml"), dir.resolve("fleet.yaml"), StandardCopyOption.REPLACE_EXISTING);
        RunConfig example = RunConfig.read(Files.writeString(
                config, Files.readString(Path.of("../examples/live.yaml")).replaceAll("_env: \\w+", "_file: key")));
        assertThat(FeedConfigReader.read(example)).hasSize(13);
        assertThat(BridgeSettings.read(example).plants()).hasSize(1);
    }

    private Map<String, Boolean> doctorFindings() {
        CliRun doctor = CliRun.run("doctor", config, "--json");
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
