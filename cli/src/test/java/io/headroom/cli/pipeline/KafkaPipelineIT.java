package io.headroom.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.cli.internal.stack.HostedPipeline;
import io.headroom.cli.testing.CliRun;
import io.headroom.cli.testing.TestBroker;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.engine.internal.kafka.KafkaBus;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.kafka.KafkaRecords;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.schemas.Activation;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Command;
import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Position;
import io.headroom.schemas.Records;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Topic;
import io.headroom.settings.testing.TestFleets;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests the stages on a real broker, in Flink and Kafka Streams, with records that the test publishes itself. */
class KafkaPipelineIT {
    /** Only ends a test that hangs, so it is far longer than a busy machine needs. */
    private static final Duration TIMEOUT = Duration.ofMinutes(4);

    @TempDir
    static Path dir;

    private static TestBroker broker;
    private static HostedPipeline pipeline;
    private static KafkaProducer<byte[], byte[]> outsider;

    @BeforeAll
    static void start() {
        FleetIndex fleet = TestFleets.read(TestFleets.smallPool());
        broker = TestBroker.start(dir);
        pipeline = new HostedPipeline(fleet, PipelineRig.ALL_MARKETS, broker.kafka(), dir, () -> {});
        outsider = KafkaClients.producer(broker.kafka());
        // The bad records go first, so that every test also shows that processing continues after them.
        for (Topic topic : List.of(Topic.TELEMETRY, Topic.ACTIVATIONS, Topic.TRIGGERS)) {
            outsider.send(new ProducerRecord<>(topic.topicName(), "not Avro at all".getBytes(StandardCharsets.UTF_8)));
        }
        outsider.send(new ProducerRecord<>(Topic.PRICES.topicName(), null));
        outsider.send(KafkaRecords.toProducer(RawRecord.of(Telemetry.newBuilder()
                .setAssetId("stranger")
                .setTime(PipelineRig.START)
                .build())));
        try (KafkaBus bus = pipeline.openBus()) {
            new PipelineRig(fleet, bus).advanceToFirstBid();
        }
    }

    @AfterAll
    static void stop() {
        outsider.close();
        pipeline.close();
        broker.close();
    }

    @Test
    void commandsAddUpToASetpointAndNoLateRecordUndoesThem() {
        Instant time = PipelineRig.START.plusSeconds(45 * 60 + 8);
        // A client that sends no key may hit either partition, so one of these two copies is on the wrong one.
        byte[] setpoint = Records.encode(new Activation(PipelineRig.POOL, time, -1_000.0));
        outsider.send(new ProducerRecord<>(Topic.ACTIVATIONS.topicName(), 0, null, setpoint));
        outsider.send(new ProducerRecord<>(Topic.ACTIVATIONS.topicName(), 1, null, setpoint));
        await().atMost(TIMEOUT)
                .untilAsserted(() -> assertThat(latestCommands().stream()
                                .mapToDouble(Command::getAfrrKw)
                                .sum())
                        .isBetween(-1_050.0, -1_000.0));
        await().atMost(TIMEOUT)
                .until(() -> broker.read(Topic.BASELINES, Baseline.class).stream()
                        .anyMatch(baseline -> baseline.getSetpointKw() == -1_000));

        outsider.send(
                KafkaRecords.toProducer(RawRecord.of(new Activation(PipelineRig.POOL, time.minusSeconds(4), 0.0))));
        outsider.send(
                KafkaRecords.toProducer(RawRecord.of(new Activation(PipelineRig.POOL, time.minusSeconds(3_600), 0.0))));
        await().atMost(TIMEOUT)
                .until(() -> broker.read(Topic.ALARMS, Alarm.class).stream()
                        .anyMatch(alarm -> alarm.getKind() == AlarmKind.SETPOINT_REFUSED));
        assertThat(latestCommands().stream().mapToDouble(Command::getPowerKw).sum())
                .isBetween(1_000.0, 1_050.0);
        assertThat(broker.read(Topic.COMMANDS, Command.class))
                .extracting(Command::getId)
                .doesNotHaveDuplicates();
    }

    @Test
    void unreadableRecordsBecomeDeadLettersWhole() {
        await().atMost(TIMEOUT)
                .untilAsserted(() -> assertThat(broker.read(Topic.DEAD_LETTERS, DeadLetter.class))
                        .extracting(DeadLetter::getTopic, DeadLetter::getReader)
                        .containsExactlyInAnyOrder(
                                tuple("telemetry", "stream-jobs"),
                                tuple("telemetry", "stream-jobs"),
                                tuple("prices", "stream-jobs"),
                                tuple("activations", "dispatcher"),
                                tuple("triggers", "planner")));
        assertThat(broker.read(Topic.DEAD_LETTERS, DeadLetter.class))
                .anyMatch(dead -> dead.getReason().contains("no asset 'stranger'"))
                .anyMatch(dead -> ByteBuffer.wrap("not Avro at all".getBytes(StandardCharsets.UTF_8))
                        .equals(dead.getValue()));
    }

    @Test
    void checkpointsComplete() {
        await().atMost(TIMEOUT).until(() -> pipeline.completedCheckpoints() > 0);
        await().atMost(TIMEOUT)
                .untilAsserted(() ->
                        assertThat(broker.read(Topic.LEDGER, LedgerEntry.class)).hasSize(3 * 13));
    }

    @Test
    void tailPrintsJson() {
        CliRun tail = CliRun.run("tail", "bids", "--kafka", broker.address(), "--limit", 1);
        assertThat(tail.out().lines()).hasSize(1);
        assertThat(tail.json().at("/bids/0/lines/0/start").asText()).isEqualTo("2024-05-25T00:45:00Z");
    }

    @Test
    void tradesComeInAsCsvAndTheScheduleBidsAndStatementGoOut() throws IOException {
        Path fleet = TestFleets.smallPool();
        Path fills = Files.writeString(
                dir.resolve("fills.csv"),
                "id;market;start;end;MW;EUR/MWh\nA-1;Day-ahead;2024-05-25 20:00;2024-05-25 21:00;0,4;61,25\n");
        assertThat(CliRun.run("import", fills, "--fleet", fleet, "--kafka", broker.address(), "--json")
                        .json()
                        .at("/records/fills")
                        .asInt())
                .isEqualTo(1);
        await().atMost(TIMEOUT)
                .until(() -> broker.read(Topic.POSITIONS, Position.class).size() == 4);
        List<String> schedule = CliRun.run(
                        "export", "schedule", fleet, "--day", "2024-05-25", "--kafka", broker.address())
                .out()
                .lines()
                .skip(1)
                .toList();
        assertThat(schedule).hasSize(12 * 96);
        assertThat(schedule.stream()
                        .map(row -> new BigDecimal(row.substring(row.lastIndexOf(',') + 1)))
                        .reduce(BigDecimal.ZERO, BigDecimal::add))
                .isEqualByComparingTo("400");

        assertThat(CliRun.run(
                                "export",
                                "bids",
                                fleet,
                                "--day",
                                "2024-05-25",
                                "--format",
                                "json",
                                "--kafka",
                                broker.address())
                        .json()
                        .at("/bids/0/lines/0/isp")
                        .asInt())
                .isEqualTo(12);
        assertThat(CliRun.run("export", "bids", fleet, "--day", "2024-05-20", "--kafka", broker.address())
                        .refusal())
                .contains("no bid");
        await().atMost(TIMEOUT)
                .untilAsserted(() -> assertThat(CliRun.run(
                                        "export", "statement", fleet, "--month", "2024-05", "--kafka", broker.address())
                                .out())
                        .contains("2024-05,north,", "2024-05,south,"));
    }

    @Test
    void kcatListsTheTopicsAndReadsThem() throws IOException {
        Assumptions.assumeTrue(
                Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                        .anyMatch(folder -> Files.isExecutable(Path.of(folder, "kcat"))),
                "kcat is not installed");
        assertThat(kcat("-L"))
                .contains(Arrays.stream(Topic.values())
                        .map(topic -> "topic \"" + topic.topicName() + "\" with " + topic.partitions())
                        .toList());
        assertThat(kcat("-C", "-t", "commands", "-e", "-q", "-f", "%k\n").lines())
                .contains("s01", "s12");
    }

    private static String kcat(String... args) throws IOException {
        Process kcat = new ProcessBuilder(Stream.concat(Stream.of("kcat", "-b", broker.address()), Arrays.stream(args))
                        .toList())
                .redirectErrorStream(true)
                .start();
        return new String(kcat.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    private static Collection<Command> latestCommands() {
        return broker.read(Topic.COMMANDS, Command.class).stream()
                .collect(Collectors.toMap(Command::getAssetId, command -> command, (older, newer) -> newer))
                .values();
    }
}
