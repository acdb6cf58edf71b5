package io.headroom.cli.scada;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.testing.ChildProcess;
import io.headroom.cli.testing.TestBroker;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.testing.TestRecords;
import io.headroom.scada.internal.bridge.Bridge;
import io.headroom.scada.internal.bridge.BridgeSettings;
import io.headroom.scada.testing.BridgeFixture;
import io.headroom.scada.testing.DeviceSpy;
import io.headroom.schemas.Ack;
import io.headroom.schemas.AckStatus;
import io.headroom.schemas.Activation;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Delivery;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Topic;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.plc.ModbusDeviceServer;
import io.headroom.simulator.internal.plc.SimulatedBridgeConfig;
import io.headroom.simulator.internal.plc.SimulatedDevice;
import io.headroom.simulator.internal.plc.SimulatedPlc;
import io.headroom.simulator.internal.plc.SimulatedTsoGateway;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bridge over Modbus TCP. */
class ModbusIT {
    @TempDir
    Path dir;

    private final int port = Ports.findFree();
    private final SimulatedPlc simulatedPlc = BridgeFixture.plc("s01");
    private final DeviceSpy deviceSpy = new DeviceSpy(simulatedPlc);
    private final Map<SimulatedDevice, String> map =
            new LinkedHashMap<>(Map.of(simulatedPlc, SimulatedBridgeConfig.modbusEntry(simulatedPlc, port, 1)));
    private BridgeFixture bridgeFixture;

    @BeforeEach
    void start() {
        bridgeFixture = new BridgeFixture(dir);
    }

    @AfterEach
    void stop() throws Exception {
        bridgeFixture.close();
    }

    @Test
    void onlyOneBridgeWritesAndTheOtherTakesOverWhenItStops() throws IOException {
        bridgeFixture.closeLater(new ModbusDeviceServer(port, List.of(deviceSpy)));
        List<Bridge> bridges = List.of(bridgeFixture.startBridge(map), bridgeFixture.startBridge(map));
        bridges.get(0).route(bridgeFixture.command("s01", "on", "off"));
        bridges.get(1).route(bridgeFixture.command("s01", "off", "on"));
        BridgeFixture.awaitUntil(() -> commandsWritten().size() > 30);
        assertThat(Set.copyOf(commandsWritten())).hasSize(1);
        assertThat(bridgeFixture.sent(Ack.class)).extracting(Ack::getStatus).containsExactly(AckStatus.APPLIED);

        double first = commandsWritten().get(0);
        bridges.get(first == 1 ? 0 : 1).close();
        assertThat(deviceSpy.writes()).contains(Map.of("heartbeat", 0.0));
        BridgeFixture.awaitUntil(() -> simulatedPlc.read().get("pumps.1.mode") == 1 - first
                && simulatedPlc.read().get("remote") == 1);
    }

    @Test
    void aDeadOrMuteDeviceDelaysNoOtherAndIsTakenUpAgain() throws IOException {
        SimulatedPlc dead = BridgeFixture.plc("s02");
        SimulatedPlc mute = BridgeFixture.plc("s03");
        int deadPort = Ports.findFree();
        var listener = bridgeFixture.closeLater(new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
        map.put(dead, SimulatedBridgeConfig.modbusEntry(dead, deadPort, 1));
        map.put(mute, SimulatedBridgeConfig.modbusEntry(mute, listener.getLocalPort(), 1));
        bridgeFixture.closeLater(new ModbusDeviceServer(port, List.of(deviceSpy)));
        Bridge bridge = bridgeFixture.startBridge(map);
        Stream.of("s01", "s02", "s03").forEach(id -> bridge.route(bridgeFixture.command(id, "on", "off")));

        BridgeFixture.awaitUntil(() -> simulatedPlc.read().get("pumps.1.mode") == 1
                && bridgeFixture.sent(Alarm.class).size() == 2);
        assertThat(bridgeFixture.sent(Alarm.class))
                .extracting(Alarm::getKind, Alarm::getSubject)
                .containsExactlyInAnyOrder(tuple(AlarmKind.DEVICE_LOST, "s02"), tuple(AlarmKind.DEVICE_LOST, "s03"));
        assertThat(bridgeFixture.sent(Telemetry.class))
                .filteredOn(reading -> !reading.getAssetId().equals("s01"))
                .hasSize(2)
                .allMatch(reading -> reading.getLevelM() == null);

        bridgeFixture.closeLater(new ModbusDeviceServer(deadPort, List.of(dead)));
        BridgeFixture.awaitUntil(() -> dead.read().get("pumps.1.mode") == 1);
    }

    @Test
    void aDeviceComesAndGoesWithoutAnotherBeingHandedBack() throws IOException {
        SimulatedPlc other = BridgeFixture.plc("s02");
        bridgeFixture.closeLater(new ModbusDeviceServer(port, List.of(deviceSpy, other)));
        Bridge bridge = bridgeFixture.startBridge(map);
        bridge.route(bridgeFixture.command("s01", "on", "off"));
        BridgeFixture.awaitUntil(() -> simulatedPlc.read().get("remote") == 1);

        map.put(other, SimulatedBridgeConfig.modbusEntry(other, port, 2));
        assertThat(bridge.reconfigure(settings())).isTrue();
        BridgeFixture.awaitUntil(() -> other.read().get("remote") == 1);
        map.remove(other);
        assertThat(bridge.reconfigure(settings())).isFalse();

        BridgeFixture.awaitUntil(() -> other.read().get("remote") == 0);
        assertThat(deviceSpy.writes()).doesNotContain(Map.of("heartbeat", 0.0));
    }

    @Test
    void theControllerNoticesASilentBridge() throws IOException {
        ModbusDeviceServer server = bridgeFixture.closeLater(new ModbusDeviceServer(port, List.of(deviceSpy)));
        bridgeFixture.startBridge(map);
        BridgeFixture.awaitUntil(() -> simulatedPlc.read().get("remote") == 1);
        server.close();
        BridgeFixture.awaitUntil(() -> simulatedPlc.read().get("remote") == 0);
    }

    @Test
    void anAddressThatTheDeviceLacksIsNamedAndNothingIsWritten() throws IOException {
        bridgeFixture.closeLater(new ModbusDeviceServer(port, List.of(deviceSpy)));
        bridgeFixture.startBridge(Map.of(simulatedPlc, map.get(simulatedPlc).replace("address: 6,", "address: 600,")));
        bridgeFixture.awaitAlarm(AlarmKind.DEVICE_LOST, "no holding address 600 for tag gate_m3s");
        assertThat(deviceSpy.writes()).isEmpty();
    }

    @Test
    void shadowModeReadsAndWritesNothing() throws IOException {
        bridgeFixture.closeLater(new ModbusDeviceServer(port, List.of(deviceSpy)));
        FleetIndex shadow = TestFleets.read(TestFleets.smallPool(), "assets.*.mode=shadow");
        List<SpecificRecord> sent = new CopyOnWriteArrayList<>();
        try (var bridge = new Bridge(
                BridgeSettings.parse(SimulatedBridgeConfig.bridgeSection(BridgeFixture.SETTINGS, map), shadow, dir),
                dir,
                InstantSource.system(),
                sent::add)) {
            bridge.route(bridgeFixture.command("s01", "on", "on"));
            BridgeFixture.awaitUntil(
                    () -> TestRecords.ofType(sent, Telemetry.class).size() > 8);
        }
        assertThat(deviceSpy.writes()).isEmpty();
        assertThat(TestRecords.ofType(sent, Ack.class))
                .extracting(Ack::getStatus)
                .containsExactly(AckStatus.REFUSED);
    }

    @Test
    void mbpollGivesASetpointAndReadsTheBaseline() throws IOException {
        var gateway = new SimulatedTsoGateway(PipelineRig.POOL);
        bridgeFixture.closeLater(new ModbusDeviceServer(port, List.of(gateway)));
        Bridge bridge = bridgeFixture.startBridge(Map.of(gateway, SimulatedBridgeConfig.modbusEntry(gateway, port, 1)));
        assertThat(BridgeFixture.runProgram(
                        "mbpoll", "-p", port, "-0", "-B", "-t", "4:float", "-r", 0, "127.0.0.1", "--", "-750.5"))
                .contains("Written 1");
        BridgeFixture.awaitUntil(() -> bridgeFixture.sent(Activation.class).stream()
                        .filter(activation -> activation.getSetpointKw() == -750.5)
                        .count()
                >= 2);

        bridge.route(new Baseline(
                PipelineRig.POOL, Instant.now().minusSeconds(1), 1L, 1234.5, -750.5, null, Map.of(), List.of()));
        bridge.route(new Delivery(PipelineRig.POOL, Instant.now(), -750.5, 1234.5, -748.25));
        BridgeFixture.awaitUntil(() -> BridgeFixture.runProgram(
                        "mbpoll", "-p", port, "-0", "-B", "-1", "-t", "4:float", "-r", 104, "-c", 2, "127.0.0.1")
                .matches("(?s).*1234\\.5.*-748\\.25.*"));
    }

    @Test
    void withKafkaDownItStartsProtectsThePlantAndKeepsItsReadingsForLater() throws IOException {
        bridgeFixture.closeLater(new ModbusDeviceServer(port, List.of(deviceSpy)));
        deviceSpy.overrides().put("level_m", 0.07);
        int kafkaPort = Ports.findFree();
        Path config = Files.writeString(
                dir.resolve("live.yaml"),
                "fleet: %s\nkafka: {port: %d}\nbridge:\n%s"
                        .formatted(
                                TestFleets.smallPool().toAbsolutePath(),
                                kafkaPort,
                                SimulatedBridgeConfig.bridgeSection(BridgeFixture.SETTINGS, map)
                                        .indent(2)));
        try (var run = ChildProcess.start(dir.resolve("first.log"), "run", config, "--role", "bridge")) {
            run.awaitUntil(() -> simulatedPlc.read().get("pumps.2.mode") == 1
                    && run.log().contains("records wait on disk")
                    && dir.resolve("headroom-data/bridge/spool").toFile().list().length > 0
                    && dir.resolve("headroom-data/bridge/spool")
                                    .toFile()
                                    .listFiles()[0]
                                    .length()
                            > 0);
        }
        BridgeFixture.awaitUntil(() -> simulatedPlc.read().get("remote") == 0);
        deviceSpy.overrides().put("level_m", 0.01);

        try (var broker = new EmbeddedBroker(dir, kafkaPort);
                var run = ChildProcess.start(dir.resolve("second.log"), "run", config, "--role", "bridge")) {
            var topics = new TestBroker(broker.kafka(), () -> {});
            KafkaClients.sendAndWait(broker.kafka(), List.of(RawRecord.of(bridgeFixture.command("s01", "off", "on"))));
            run.awaitUntil(() ->
                    topics.read(Topic.ACKS, Ack.class).stream().anyMatch(ack -> ack.getStatus() == AckStatus.APPLIED));
            assertThat(simulatedPlc.read()).containsEntry("pumps.1.mode", 0.0).containsEntry("pumps.2.mode", 1.0);
            assertThat(topics.read(Topic.TELEMETRY, Telemetry.class))
                    .isSortedAccordingTo(Comparator.comparing(Telemetry::getTime))
                    .extracting(Telemetry::getLevelM)
                    .startsWith(0.07)
                    .endsWith(0.01);
        }
    }

    private List<Double> commandsWritten() {
        return deviceSpy.writes().stream()
                .map(write -> write.get("pumps.1.command"))
                .filter(Objects::nonNull)
                .toList();
    }

    /** Reads the fleet anew as well, so that the assets are equal to the earlier ones but not the same objects. */
    private BridgeSettings settings() {
        return BridgeSettings.parse(
                SimulatedBridgeConfig.bridgeSection(BridgeFixture.SETTINGS, map),
                TestFleets.read(TestFleets.smallPool()),
                dir);
    }
}
