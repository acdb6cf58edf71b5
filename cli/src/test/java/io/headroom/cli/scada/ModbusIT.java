package io.headroom.cli.scada;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.headroom.backtest.testing.Rig;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.testing.Child;
import io.headroom.cli.testing.TestBroker;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.engine.internal.kafka.Clients;
import io.headroom.engine.internal.stage.Letter;
import io.headroom.engine.testing.TestRecords;
import io.headroom.scada.internal.bridge.Bridge;
import io.headroom.scada.internal.bridge.BridgeSettings;
import io.headroom.scada.testing.Site;
import io.headroom.scada.testing.Spy;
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
import io.headroom.simulator.internal.plc.ModbusPanels;
import io.headroom.simulator.internal.plc.Panel;
import io.headroom.simulator.internal.plc.PanelMaps;
import io.headroom.simulator.internal.plc.Plc;
import io.headroom.simulator.internal.plc.TsoPanel;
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

    private final int port = Ports.free();
    private final Plc plc = Site.plc("s01");
    private final Spy spy = new Spy(plc);
    private final Map<Panel, String> map = new LinkedHashMap<>(Map.of(plc, PanelMaps.modbus(plc, port, 1)));
    private Site site;

    @BeforeEach
    void start() {
        site = new Site(dir);
    }

    @AfterEach
    void stop() throws Exception {
        site.close();
    }

    @Test
    void onlyOneBridgeWritesAndTheOtherTakesOverWhenItStops() throws IOException {
        site.keep(new ModbusPanels(port, List.of(spy)));
        List<Bridge> bridges = List.of(site.bridge(map), site.bridge(map));
        bridges.get(0).take(site.command("s01", "on", "off"));
        bridges.get(1).take(site.command("s01", "off", "on"));
        Site.soon(() -> commandsWritten().size() > 30);
        assertThat(Set.copyOf(commandsWritten())).hasSize(1);
        assertThat(site.sent(Ack.class)).extracting(Ack::getStatus).containsExactly(AckStatus.APPLIED);

        double first = commandsWritten().get(0);
        bridges.get(first == 1 ? 0 : 1).close();
        assertThat(spy.writes()).contains(Map.of("heartbeat", 0.0));
        Site.soon(
                () -> plc.read().get("pumps.1.mode") == 1 - first && plc.read().get("remote") == 1);
    }

    @Test
    void aDeadOrMuteDeviceDelaysNoOtherAndIsTakenUpAgain() throws IOException {
        Plc dead = Site.plc("s02");
        Plc mute = Site.plc("s03");
        int deadPort = Ports.free();
        var listener = site.keep(new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
        map.put(dead, PanelMaps.modbus(dead, deadPort, 1));
        map.put(mute, PanelMaps.modbus(mute, listener.getLocalPort(), 1));
        site.keep(new ModbusPanels(port, List.of(spy)));
        Bridge bridge = site.bridge(map);
        Stream.of("s01", "s02", "s03").forEach(id -> bridge.take(site.command(id, "on", "off")));

        Site.soon(() ->
                plc.read().get("pumps.1.mode") == 1 && site.sent(Alarm.class).size() == 2);
        assertThat(site.sent(Alarm.class))
                .extracting(Alarm::getKind, Alarm::getSubject)
                .containsExactlyInAnyOrder(tuple(AlarmKind.DEVICE_LOST, "s02"), tuple(AlarmKind.DEVICE_LOST, "s03"));
        assertThat(site.sent(Telemetry.class))
                .filteredOn(reading -> !reading.getAssetId().equals("s01"))
                .hasSize(2)
                .allMatch(reading -> reading.getLevelM() == null);

        site.keep(new ModbusPanels(deadPort, List.of(dead)));
        Site.soon(() -> dead.read().get("pumps.1.mode") == 1);
    }

    @Test
    void aDeviceComesAndGoesWithoutAnotherBeingHandedBack() throws IOException {
        Plc other = Site.plc("s02");
        site.keep(new ModbusPanels(port, List.of(spy, other)));
        Bridge bridge = site.bridge(map);
        bridge.take(site.command("s01", "on", "off"));
        Site.soon(() -> plc.read().get("remote") == 1);

        map.put(other, PanelMaps.modbus(other, port, 2));
        assertThat(bridge.revise(settings())).isTrue();
        Site.soon(() -> other.read().get("remote") == 1);
        map.remove(other);
        assertThat(bridge.revise(settings())).isFalse();

        Site.soon(() -> other.read().get("remote") == 0);
        assertThat(spy.writes()).doesNotContain(Map.of("heartbeat", 0.0));
    }

    @Test
    void theControllerNoticesASilentBridge() throws IOException {
        ModbusPanels server = site.keep(new ModbusPanels(port, List.of(spy)));
        site.bridge(map);
        Site.soon(() -> plc.read().get("remote") == 1);
        server.close();
        Site.soon(() -> plc.read().get("remote") == 0);
    }

    @Test
    void anAddressThatTheDeviceLacksIsNamedAndNothingIsWritten() throws IOException {
        site.keep(new ModbusPanels(port, List.of(spy)));
        site.bridge(Map.of(plc, map.get(plc).replace("address: 6,", "address: 600,")));
        site.awaitAlarm(AlarmKind.DEVICE_LOST, "no holding address 600 for tag gate_m3s");
        assertThat(spy.writes()).isEmpty();
    }

    @Test
    void shadowModeReadsAndWritesNothing() throws IOException {
        site.keep(new ModbusPanels(port, List.of(spy)));
        Roster shadow = TestFleets.read(TestFleets.smallPool(), "assets.*.mode=shadow");
        List<SpecificRecord> sent = new CopyOnWriteArrayList<>();
        try (var bridge = new Bridge(
                BridgeSettings.parse(PanelMaps.bridge(Site.SETTINGS, map), shadow, dir),
                dir,
                InstantSource.system(),
                sent::add)) {
            bridge.take(site.command("s01", "on", "on"));
            Site.soon(() -> TestRecords.ofType(sent, Telemetry.class).size() > 8);
        }
        assertThat(spy.writes()).isEmpty();
        assertThat(TestRecords.ofType(sent, Ack.class))
                .extracting(Ack::getStatus)
                .containsExactly(AckStatus.REFUSED);
    }

    @Test
    void mbpollGivesASetpointAndReadsTheBaseline() throws IOException {
        var gateway = new TsoPanel(Rig.POOL);
        site.keep(new ModbusPanels(port, List.of(gateway)));
        Bridge bridge = site.bridge(Map.of(gateway, PanelMaps.modbus(gateway, port, 1)));
        assertThat(Site.tool("mbpoll", "-p", port, "-0", "-B", "-t", "4:float", "-r", 0, "127.0.0.1", "--", "-750.5"))
                .contains("Written 1");
        Site.soon(() -> site.sent(Activation.class).stream()
                        .filter(activation -> activation.getSetpointKw() == -750.5)
                        .count()
                >= 2);

        bridge.take(
                new Baseline(Rig.POOL, Instant.now().minusSeconds(1), 1L, 1234.5, -750.5, null, Map.of(), List.of()));
        bridge.take(new Delivery(Rig.POOL, Instant.now(), -750.5, 1234.5, -748.25));
        Site.soon(() -> Site.tool(
                        "mbpoll", "-p", port, "-0", "-B", "-1", "-t", "4:float", "-r", 104, "-c", 2, "127.0.0.1")
                .matches("(?s).*1234\\.5.*-748\\.25.*"));
    }

    @Test
    void withKafkaDownItStartsProtectsThePlantAndKeepsItsReadingsForLater() throws IOException {
        site.keep(new ModbusPanels(port, List.of(spy)));
        spy.shown().put("level_m", 0.07);
        int kafkaPort = Ports.free();
        Path config = Files.writeString(
                dir.resolve("live.yaml"),
                "fleet: %s\nkafka: {port: %d}\nbridge:\n%s"
                        .formatted(
                                TestFleets.smallPool().toAbsolutePath(),
                                kafkaPort,
                                PanelMaps.bridge(Site.SETTINGS, map).indent(2)));
        try (var run = Child.start(dir.resolve("first.log"), "run", config, "--role", "bridge")) {
            run.awaitUntil(() -> plc.read().get("pumps.2.mode") == 1
                    && run.log().contains("records wait on disk")
                    && dir.resolve("headroom-data/bridge/spool").toFile().list().length > 0
                    && dir.resolve("headroom-data/bridge/spool")
                                    .toFile()
                                    .listFiles()[0]
                                    .length()
                            > 0);
        }
        Site.soon(() -> plc.read().get("remote") == 0);
        spy.shown().put("level_m", 0.01);

        try (var broker = new EmbeddedBroker(dir, kafkaPort);
                var run = Child.start(dir.resolve("second.log"), "run", config, "--role", "bridge")) {
            var topics = new TestBroker(broker.brokers(), () -> {});
            Clients.postAll(broker.brokers(), List.of(Letter.of(site.command("s01", "off", "on"))));
            run.awaitUntil(() ->
                    topics.read(Topic.ACKS, Ack.class).stream().anyMatch(ack -> ack.getStatus() == AckStatus.APPLIED));
            assertThat(plc.read()).containsEntry("pumps.1.mode", 0.0).containsEntry("pumps.2.mode", 1.0);
            assertThat(topics.read(Topic.TELEMETRY, Telemetry.class))
                    .isSortedAccordingTo(Comparator.comparing(Telemetry::getTime))
                    .extracting(Telemetry::getLevelM)
                    .startsWith(0.07)
                    .endsWith(0.01);
        }
    }

    private List<Double> commandsWritten() {
        return spy.writes().stream()
                .map(write -> write.get("pumps.1.command"))
                .filter(Objects::nonNull)
                .toList();
    }

    /** Reads the fleet anew as well, so that the assets are equal to the earlier ones but not the same objects. */
    private BridgeSettings settings() {
        return BridgeSettings.parse(PanelMaps.bridge(Site.SETTINGS, map), TestFleets.read(TestFleets.smallPool()), dir);
    }
}
