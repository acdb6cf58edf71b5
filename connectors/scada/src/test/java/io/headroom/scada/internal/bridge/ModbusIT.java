package io.headroom.scada.internal.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.engine.testing.TestPorts;
import io.headroom.engine.testing.TestRecords;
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
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bridge over Modbus TCP. */
class ModbusIT {
    @TempDir
    Path dir;

    private final BridgeFixture fixture = new BridgeFixture();
    private final int port = TestPorts.free();
    private final SimulatedPlc plc = fixture.plc("s01");
    private final DeviceSpy spy = new DeviceSpy(plc);
    private final Map<SimulatedDevice, String> map =
            new LinkedHashMap<>(Map.of(plc, SimulatedBridgeConfig.modbusEntry(plc, port, 1)));

    @AfterEach
    void stop() throws Exception {
        fixture.close();
    }

    @Test
    void onlyOneBridgeWritesAndTheOtherTakesOverWhenItStops() throws IOException {
        fixture.closeLater(new ModbusDeviceServer(port, List.of(spy)));
        var electionNanos = new AtomicLong();
        List<SpecificRecord> sent = new CopyOnWriteArrayList<>();
        BridgeSettings settings = settings();
        List<Bridge> bridges = new ArrayList<>();
        for (String name : List.of("first", "second")) {
            bridges.add(fixture.closeLater(new Bridge(
                    settings,
                    Files.createDirectory(dir.resolve(name)),
                    fixture.clock(),
                    electionNanos::get,
                    sent::add)));
        }
        // The election's time moves only once each bridge has polled, so a stalled thread never looks like a dead
        // bridge.
        Runnable pollEach = () -> {
            bridges.forEach(Bridge::pollAll);
            electionNanos.addAndGet(settings.pollPeriod().toNanos());
        };
        bridges.get(0).route(fixture.command("s01", "on", "off"));
        bridges.get(1).route(fixture.command("s01", "off", "on"));

        IntStream.range(0, 40).forEach(poll -> pollEach.run());

        assertThat(commandsWritten()).hasSizeGreaterThan(30);
        assertThat(Set.copyOf(commandsWritten())).hasSize(1);
        assertThat(TestRecords.ofType(sent, Ack.class))
                .extracting(Ack::getStatus)
                .containsExactly(AckStatus.APPLIED);

        double firstWritten = commandsWritten().get(0);
        bridges.remove(firstWritten == 1 ? 0 : 1).close();
        assertThat(spy.writes()).contains(Map.of("heartbeat", 0.0));

        // The standby steers only if it hears the pipeline, which the command that it has received proves.
        IntStream.range(0, 10).forEach(poll -> pollEach.run());
        assertThat(plc.read()).containsEntry("pumps.1.mode", 1 - firstWritten).containsEntry("remote", 1.0);
    }

    @Test
    void aDeadOrMuteDeviceDoesNotStopTheOthersAndIsSteeredOnceItAnswers() throws IOException {
        SimulatedPlc dead = fixture.plc("s02");
        SimulatedPlc mute = fixture.plc("s03");
        int deadPort = TestPorts.free();
        var listener = fixture.closeLater(new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
        map.put(dead, SimulatedBridgeConfig.modbusEntry(dead, deadPort, 1));
        map.put(mute, SimulatedBridgeConfig.modbusEntry(mute, listener.getLocalPort(), 1));
        fixture.closeLater(new ModbusDeviceServer(port, List.of(spy)));
        Bridge bridge = fixture.startBridge(map, dir);
        Stream.of("s01", "s02", "s03").forEach(id -> bridge.route(fixture.command(id, "on", "off")));

        BridgeFixture.awaitUntil(() ->
                plc.read().get("pumps.1.mode") == 1 && fixture.sent(Alarm.class).size() == 2);
        assertThat(fixture.sent(Alarm.class))
                .extracting(Alarm::getKind, Alarm::getSubject)
                .containsExactlyInAnyOrder(tuple(AlarmKind.DEVICE_LOST, "s02"), tuple(AlarmKind.DEVICE_LOST, "s03"));
        assertThat(fixture.sent(Telemetry.class))
                .filteredOn(reading -> !reading.getAssetId().equals("s01"))
                .hasSize(2)
                .allMatch(reading -> reading.getLevelM() == null);

        fixture.closeLater(new ModbusDeviceServer(deadPort, List.of(dead)));
        BridgeFixture.awaitUntil(() -> dead.read().get("pumps.1.mode") == 1);
    }

    @Test
    void aDeviceComesAndGoesWithoutAnotherBeingHandedBack() throws IOException {
        SimulatedPlc other = fixture.plc("s02");
        fixture.closeLater(new ModbusDeviceServer(port, List.of(spy, other)));
        Bridge bridge = fixture.startBridge(map, dir);
        bridge.route(fixture.command("s01", "on", "off"));
        BridgeFixture.awaitUntil(() -> plc.read().get("remote") == 1);

        map.put(other, SimulatedBridgeConfig.modbusEntry(other, port, 2));
        assertThat(bridge.reconfigure(settings())).isTrue();
        BridgeFixture.awaitUntil(() -> other.read().get("remote") == 1);
        map.remove(other);
        assertThat(bridge.reconfigure(settings())).isFalse();

        BridgeFixture.awaitUntil(() -> other.read().get("remote") == 0);
        assertThat(spy.writes()).doesNotContain(Map.of("heartbeat", 0.0));
    }

    @Test
    void theControllerReturnsToLocalControlWhenTheHeartbeatStops() throws IOException {
        ModbusDeviceServer server = fixture.closeLater(new ModbusDeviceServer(port, List.of(spy)));
        fixture.startBridge(map, dir);
        BridgeFixture.awaitUntil(() -> plc.read().get("remote") == 1);
        server.close();

        fixture.clock().advance(BridgeFixture.WATCHDOG.minusSeconds(1));
        assertThat(plc.read()).containsEntry("remote", 1.0);
        fixture.clock().advance(Duration.ofSeconds(1));
        assertThat(plc.read()).containsEntry("remote", 0.0);
    }

    @Test
    void anAddressThatTheDeviceLacksIsNamedAndNothingIsWritten() throws IOException {
        fixture.closeLater(new ModbusDeviceServer(port, List.of(spy)));
        fixture.startBridge(Map.of(plc, map.get(plc).replace("address: 6,", "address: 600,")), dir);
        fixture.awaitAlarm(AlarmKind.DEVICE_LOST, "no holding address 600 for tag gate_m3s");
        assertThat(spy.writes()).isEmpty();
    }

    @Test
    void shadowModeReadsAndWritesNothing() throws IOException {
        fixture.closeLater(new ModbusDeviceServer(port, List.of(spy)));
        FleetIndex shadow = TestFleets.read(TestFleets.smallPool(), "assets.*.mode=shadow");
        Bridge bridge = fixture.startBridge(
                BridgeSettings.parse(SimulatedBridgeConfig.bridgeSection(BridgeFixture.SETTINGS, map), shadow, dir),
                dir);
        bridge.route(fixture.command("s01", "on", "on"));
        for (int second = 0; second < 10; second++) {
            bridge.betweenPolls(() -> fixture.clock().advance(Duration.ofSeconds(1)));
            bridge.pollAll();
        }
        bridge.close();

        assertThat(fixture.sent(Telemetry.class)).hasSizeGreaterThan(8);
        assertThat(spy.writes()).isEmpty();
        assertThat(fixture.sent(Ack.class)).extracting(Ack::getStatus).containsExactly(AckStatus.REFUSED);
    }

    @Test
    void mbpollGivesASetpointAndReadsTheBaseline() throws IOException {
        var gateway = new SimulatedTsoGateway(TestFleets.SMALL_POOL_ID);
        fixture.closeLater(new ModbusDeviceServer(port, List.of(gateway)));
        Bridge bridge = fixture.startBridge(Map.of(gateway, SimulatedBridgeConfig.modbusEntry(gateway, port, 1)), dir);
        // The first setpoint, a zero, gets an instant to itself. A second one in that instant would be dated 1 ms
        // later.
        bridge.pollAll();
        bridge.betweenPolls(() -> fixture.clock().advance(Duration.ofSeconds(1)));
        assertThat(BridgeFixture.runProgram(
                        "mbpoll", "-p", port, "-0", "-B", "-t", "4:float", "-r", 0, "127.0.0.1", "--", "-750.5"))
                .contains("Written 1");
        bridge.pollAll();
        bridge.betweenPolls(() -> fixture.clock().advance(Duration.ofSeconds(4)));
        bridge.pollAll();
        assertThat(fixture.sent(Activation.class))
                .as("a setpoint is repeated every four seconds")
                .filteredOn(activation -> activation.getSetpointKw() == -750.5)
                .hasSize(2);

        Instant now = fixture.clock().instant();
        bridge.route(new Baseline(
                TestFleets.SMALL_POOL_ID, now.minusSeconds(1), 1L, 1234.5, -750.5, null, Map.of(), List.of()));
        bridge.route(new Delivery(TestFleets.SMALL_POOL_ID, now, -750.5, 1234.5, -748.25));
        BridgeFixture.awaitUntil(() -> BridgeFixture.runProgram(
                        "mbpoll", "-p", port, "-0", "-B", "-1", "-t", "4:float", "-r", 104, "-c", 2, "127.0.0.1")
                .matches("(?s).*1234\\.5.*-748\\.25.*"));
    }

    private List<Double> commandsWritten() {
        return spy.writes().stream()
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
