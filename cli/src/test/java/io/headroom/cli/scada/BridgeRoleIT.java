package io.headroom.cli.scada;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.testing.ChildProcess;
import io.headroom.cli.testing.CliRun;
import io.headroom.cli.testing.TestBroker;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.testing.TestPorts;
import io.headroom.scada.testing.BridgeFixture;
import io.headroom.scada.testing.DeviceSpy;
import io.headroom.schemas.Ack;
import io.headroom.schemas.AckStatus;
import io.headroom.schemas.Command;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Topic;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.plc.ModbusDeviceServer;
import io.headroom.simulator.internal.plc.SimulatedBridgeConfig;
import io.headroom.simulator.internal.plc.SimulatedDevice;
import io.headroom.simulator.internal.plc.SimulatedPlc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bridge as a process of its own, started by {@code run --role bridge}. */
class BridgeRoleIT {
    @Test
    void withKafkaDownTheBridgeStartsProtectsThePlantAndKeepsItsReadingsForLater(@TempDir Path dir) throws Exception {
        try (var fixture = new BridgeFixture()) {
            SimulatedPlc plc = fixture.plc("s01");
            var spy = new DeviceSpy(plc);
            int modbusPort = TestPorts.free();
            fixture.closeLater(new ModbusDeviceServer(modbusPort, List.of(spy)));
            int kafkaPort = TestPorts.free();
            Path config =
                    writeConfig(dir, kafkaPort, Map.of(plc, SimulatedBridgeConfig.modbusEntry(plc, modbusPort, 1)));

            spy.overrides().put("level_m", 0.07);
            try (var run = ChildProcess.start(dir.resolve("first.log"), "run", config, "--role", "bridge")) {
                run.awaitUntil(() -> plc.read().get("pumps.2.mode") == 1
                        && run.log().contains("records wait on disk")
                        && hasContent(dir.resolve("headroom-data/bridge/spool")));
            }
            fixture.clock().advance(BridgeFixture.WATCHDOG);
            assertThat(plc.read()).containsEntry("remote", 0.0);

            spy.overrides().put("level_m", 0.01);
            try (var broker = new EmbeddedBroker(dir, kafkaPort);
                    var run = ChildProcess.start(dir.resolve("second.log"), "run", config, "--role", "bridge")) {
                var topics = new TestBroker(broker.kafka(), () -> {});
                // The process goes by the wall clock, and only the plant by the fixture's.
                Command command = Command.newBuilder(fixture.command("s01", "off", "on"))
                        .setTime(Instant.now())
                        .setExpiresAt(Instant.now().plus(Duration.ofHours(1)))
                        .build();
                KafkaClients.sendAndWait(broker.kafka(), List.of(RawRecord.of(command)));
                run.awaitUntil(() -> topics.read(Topic.ACKS, Ack.class).stream()
                        .anyMatch(ack -> ack.getStatus() == AckStatus.APPLIED));

                assertThat(plc.read()).containsEntry("pumps.1.mode", 0.0).containsEntry("pumps.2.mode", 1.0);
                assertThat(topics.read(Topic.TELEMETRY, Telemetry.class))
                        .isSortedAccordingTo(Comparator.comparing(Telemetry::getTime))
                        .extracting(Telemetry::getLevelM)
                        .startsWith(0.07)
                        .endsWith(0.01);
            }
        }
    }

    @Test
    void aWrongTagMapStopsTheStartAndNamesItsLineAndTag(@TempDir Path dir) throws Exception {
        try (var fixture = new BridgeFixture()) {
            SimulatedPlc plc = fixture.plc("s01");
            String entry = SimulatedBridgeConfig.modbusEntry(plc, TestPorts.free(), 1);
            Path config =
                    writeConfig(dir, TestPorts.free(), Map.of(plc, entry.replace("address: 103,", "address: 102,")));

            assertThat(CliRun.run("run", config, "--role", "bridge").refusal())
                    .containsPattern("live.yaml:\\d+")
                    .contains("tag heartbeat");
        }
    }

    private static Path writeConfig(Path dir, int kafkaPort, Map<SimulatedDevice, String> entries) throws IOException {
        return Files.writeString(
                dir.resolve("live.yaml"),
                "fleet: %s\nkafka: {port: %d}\nbridge:\n%s"
                        .formatted(
                                TestFleets.smallPool().toAbsolutePath(),
                                kafkaPort,
                                SimulatedBridgeConfig.bridgeSection(BridgeFixture.SETTINGS, entries)
                                        .indent(2)));
    }

    private static boolean hasContent(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.anyMatch(file -> file.toFile().length() > 0);
        }
    }
}
