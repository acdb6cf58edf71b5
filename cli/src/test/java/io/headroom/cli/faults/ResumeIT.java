package io.headroom.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.testing.ChildProcess;
import io.headroom.cli.testing.CliRun;
import io.headroom.cli.testing.TestBroker;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Topic;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.replay.ReplayResult;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.testing.TestScenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResumeIT {
    @Test
    void aKilledDemoResumesAndEndsWithTheTotalsAndTopicsOfAnUnbrokenOne(@TempDir Path dir) throws Exception {
        Path data = dir.resolve("data");

        // The first run is paced, so that it is still running when it is killed, however fast the machine is.
        try (var first = ChildProcess.start(dir.resolve("first.log"), demoArguments(data, "300"))) {
            first.awaitUntil(() -> first.log().contains(" activation "));
        }
        assertThat(CliRun.run("demo", TestFleets.smallPool(), "--hours", 7, "--data-dir", data)
                        .refusal())
                .contains("another demo", "--hours 4");

        CliRun second = CliRun.run(demoArguments(data, "max"));

        Scenario scenario = TestScenarios.wetHours(4);
        List<SpecificRecord> unbroken = new ArrayList<>();
        ReplayResult expected = InMemoryReplay.run(
                TestFleets.read(TestFleets.smallPool()),
                Strategy.ALL_MARKETS,
                scenario,
                (now, records, plants) -> unbroken.addAll(records));
        assertThat(second.err()).contains("catching up", "The desk is at");
        assertThat(second.json().get("commands").asLong()).isEqualTo(expected.commands());
        assertThat(second.json().get("cost_eur").asDouble())
                .isCloseTo(expected.costEur().doubleValue(), within(0.006));
        try (var embedded = new EmbeddedBroker(data, Ports.findFree())) {
            var broker = new TestBroker(embedded.kafka(), () -> {});
            for (Topic topic : List.of(Topic.COMMANDS, Topic.LEDGER, Topic.ORDERS, Topic.BIDS)) {
                assertThat(broker.read(topic, SpecificRecord.class))
                        .as(topic.topicName())
                        .containsExactlyInAnyOrderElementsOf(TestRecords.ofType(unbroken, topic.recordType()));
            }
            verify(dir, broker);
        }
    }

    private static Object[] demoArguments(Path data, String speed) {
        return new Object[] {
            "demo",
            TestFleets.smallPool(),
            "--hours",
            4,
            "--speed",
            speed,
            "--data-dir",
            data,
            "--port",
            0,
            "--kafka-port",
            0,
            "--json"
        };
    }

    /**
     * Checks that {@code verify ledger} and {@code verify plan} pass on the run's own fleet, and fail on a changed one.
     */
    private static void verify(Path dir, TestBroker broker) throws IOException {
        Path fleet = Files.copy(TestFleets.smallPool(), dir.resolve("fleet.yaml"));
        Path config = Files.writeString(
                dir.resolve("live.yaml"), "fleet: fleet.yaml\nkafka: {bootstrap_servers: '" + broker.address() + "'}");
        Object[] ledger = {"verify", "ledger", config};
        Object[] plan = {"verify", "plan", config, "--asset", "s03"};
        assertThat(CliRun.run(ledger).out()).contains("Of 208 entries", " 0 differ");
        assertThat(CliRun.run(plan).exitCode()).isZero();

        Files.writeString(
                fleet,
                Files.readString(fleet)
                        .replace("area_ha: 70", "area_ha: 60")
                        .replace("percent_min: 100", "percent_min: 20"));
        assertThat(CliRun.run(ledger).exitCode()).isEqualTo(1);
        assertThat(CliRun.run(plan).exitCode()).isEqualTo(1);
    }
}
