package io.headroom.scada.internal.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.engine.testing.TestPorts;
import io.headroom.scada.testing.BridgeFixture;
import io.headroom.scada.testing.TestCertificate;
import io.headroom.schemas.Ack;
import io.headroom.schemas.Activation;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Telemetry;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.plc.DataPoint;
import io.headroom.simulator.internal.plc.SimulatedBridgeConfig;
import io.headroom.simulator.internal.plc.SimulatedDevice;
import io.headroom.simulator.internal.plc.SimulatedPlc;
import io.headroom.simulator.internal.plc.SimulatedTsoGateway;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bridge through Mosquitto, over TLS with a login. Mosquitto's own clients play the plant. */
class MqttIT {
    private static final String REPORT = """
        {"level_m": %s, "manual": false, "pumps.1.mode": 0, "pumps.2.mode": 0, "pumps.1.fault": 0, "pumps.2.fault": 0,
         "outer_level_m": 2.03, "power_kw": 0, "meter_kwh": 5, "gate_m3s": 0}""";

    @TempDir
    Path dir;

    private final BridgeFixture fixture = new BridgeFixture();
    private final int port = TestPorts.free();
    private final SimulatedPlc plc = fixture.plc("s01");

    @BeforeEach
    void start() throws Exception {
        TestCertificate broker = TestCertificate.create("broker", dir);
        TestCertificate.create("other", dir);
        Files.writeString(dir.resolve("password"), "sesame\n");
        BridgeFixture.runProgram("mosquitto_passwd", "-c", "-b", dir.resolve("users"), "plant", "sesame");
        Process mosquitto = BridgeFixture.startProgram(
                "mosquitto",
                "-c",
                Files.writeString(
                        dir.resolve("mosquitto.conf"),
                        "user %s\nlog_dest none\nlistener %d 127.0.0.1\ncertfile %s\nkeyfile %s\npassword_file %s\n"
                                .formatted(
                                        System.getProperty("user.name"),
                                        port,
                                        broker.certificateFile(),
                                        broker.keyFile(),
                                        dir.resolve("users"))));
        fixture.closeLater(mosquitto::destroy);
        BridgeFixture.awaitUntil(
                () -> client("mosquitto_pub", "-t", "hello", "-m", "").isEmpty());
    }

    @AfterEach
    void stop() throws Exception {
        fixture.close();
    }

    @Test
    void reportsComeInAndCommandsGoOut() throws IOException {
        client("mosquitto_pub", "-t", "s01/state", "-r", "-m", REPORT.formatted(0.099));
        Bridge bridge = fixture.startBridge(Map.of(plc, map("s01", plc)), dir);
        bridge.route(fixture.command("s01", "off", "on"));
        BridgeFixture.awaitUntil(() -> client("mosquitto_pub", "-t", "s01/state", "-m", REPORT.formatted(0.012))
                        .isEmpty()
                && !fixture.sent(Ack.class).isEmpty());

        assertThat(client("mosquitto_sub", "-t", "s01/command", "-C", 1, "-W", 180))
                .contains("\"pumps.1.command\":0", "\"pumps.2.command\":1", "\"heartbeat\":");
        assertThat(fixture.sent(Telemetry.class))
                .as("a retained report is of unknown age")
                .extracting(Telemetry::getLevelM)
                .containsOnly(0.012);

        client("mosquitto_pub", "-t", "s01/state", "-m", "not JSON");
        client("mosquitto_pub", "-t", "s01/state", "-m", REPORT.formatted("null"));
        fixture.awaitReading(reading ->
                reading.getLevelM() == null && reading.getFaults().equals(List.of("level_m is not a number")));
    }

    @Test
    void aQuietGatewayIsLostAndHeardAgain() throws IOException {
        var gateway = new SimulatedTsoGateway(TestFleets.SMALL_POOL_ID);
        fixture.startBridge(Map.of(gateway, map("tso", gateway).replace("max_age_s: 900", "max_age_s: 1")), dir);
        fixture.awaitAlarm(AlarmKind.DEVICE_LOST, "no readable report on tso/state");
        assertThat(fixture.sent(Activation.class)).isEmpty();
        BridgeFixture.awaitUntil(() -> client("mosquitto_pub", "-t", "tso/state", "-m", "{\"setpoint_kw\": 800}")
                        .isEmpty()
                && fixture.sent(Activation.class).stream().anyMatch(activation -> activation.getSetpointKw() == 800));
    }

    @Test
    void aBrokerThatIsNotTrustedIsRefused() throws IOException {
        fixture.startBridge(Map.of(plc, map("s01", plc).replace("broker.crt", "other.crt")), dir);
        fixture.awaitAlarm(AlarmKind.DEVICE_LOST, "certification path");
    }

    private String map(String name, SimulatedDevice device) {
        return SimulatedBridgeConfig.deviceEntry(
                device,
                "mqtt: {url: 'mqtts://127.0.0.1:%d', state_topic: %s/state, command_topic: %s/command, max_age_s: 900, trust_file: broker.crt, user: plant, password_file: password}"
                        .formatted(port, name, name),
                DataPoint::name);
    }

    private String client(String program, Object... args) throws IOException {
        return BridgeFixture.runProgram(Stream.concat(
                        Stream.of(
                                program,
                                "-h",
                                "127.0.0.1",
                                "-p",
                                port,
                                "--cafile",
                                dir.resolve("broker.crt"),
                                "-u",
                                "plant",
                                "-P",
                                "sesame"),
                        Arrays.stream(args))
                .toArray());
    }
}
