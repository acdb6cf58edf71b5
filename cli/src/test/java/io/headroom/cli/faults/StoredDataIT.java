package io.headroom.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.HostedPipeline;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.testing.TestBroker;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.kafka.TopicAdmin;
import io.headroom.engine.internal.kafka.TopicScan;
import io.headroom.engine.testing.TestRecords;
import io.headroom.jobs.internal.flink.EmbeddedFlinkJob;
import io.headroom.jobs.internal.flink.StreamJob;
import io.headroom.schemas.Activation;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Command;
import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.MeterData;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.settings.testing.TestFleets;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Checks that this version opens the data of every release. Each {@code stored/VERSION.zip} holds a data folder and a
 * savepoint of a pool that had bid and settled three quarter-hours. docs/operations.md says how to add one.
 */
class StoredDataIT {
    private static final Path STORED = Path.of("src", "test", "resources", "stored");
    private static final FleetIndex FLEET = TestFleets.read(TestFleets.smallPool());

    /** Postpones the broker's log cleanup, because the stored records are older than their topics' retention. */
    private static final Map<String, String> KEEP_ALL = Map.of("log.initial.task.delay.ms", "86400000");

    @TempDir
    Path dir;

    static Stream<Arguments> releases() throws IOException {
        try (Stream<Path> files = Files.list(STORED)) {
            return files.sorted().toList().stream()
                    .flatMap(zip -> Stream.of(Arguments.of(zip, false), Arguments.of(zip, true)));
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void aReleasesDataOpensWholeAndThePipelineContinuesFromIt(Path zip, boolean fromSavepoint) throws IOException {
        copy(zip, true);
        if (fromSavepoint) {
            Utils.delete(dir.resolve(HostedPipeline.FLINK_FOLDER).toFile());
            try (Stream<Path> savepoints = Files.list(dir.resolve("savepoint"))) {
                Files.move(
                        savepoints.findFirst().orElseThrow(),
                        Files.createDirectories(dir.resolve("flink/checkpoints/job"))
                                .resolve("chk-1"));
            }
        }
        try (var broker = new EmbeddedBroker(dir, KafkaConnection.at("127.0.0.1:" + Ports.findFree()), KEEP_ALL)) {
            assertThat(TopicAdmin.prepare(broker.kafka())).isEmpty();
            var topics = new TestBroker(broker.kafka(), () -> {});
            assertThat(counts(topics)).containsAll(Files.readAllLines(dir.resolve("counts.txt")));
            List<LedgerEntry> before = topics.read(Topic.LEDGER, LedgerEntry.class);
            try (var pipeline = new HostedPipeline(FLEET, PipelineRig.ALL_MARKETS, broker.kafka(), dir, () -> {});
                    var bus = pipeline.openBus()) {
                Instant now = PipelineRig.START.plusSeconds(46 * 60);
                // The dispatcher can follow this setpoint only if its stored ladders and bids were restored.
                assertThat(TestRecords.ofType(
                                        bus.exchange(List.of(new Activation(PipelineRig.POOL, now, -1_000.0))),
                                        Command.class)
                                .stream()
                                .mapToDouble(Command::getAfrrKw)
                                .sum())
                        .isLessThan(-900);

                // A job that had lost its state would publish every quarter-hour again, and not only the revised one.
                bus.exchange(List.of(new MeterData("s01", PipelineRig.START, now, 1_234L)));
                bus.exchange(List.of(new Tick(PipelineRig.POOL, now, Phase.SETTLE, 1_000L, true)));
                bus.drain();
            }
            List<LedgerEntry> added = new ArrayList<>(topics.read(Topic.LEDGER, LedgerEntry.class));
            before.forEach(added::remove);
            assertThat(added)
                    .hasSize(13)
                    .allMatch(entry ->
                            entry.getRevision() == 2 && entry.getStart().equals(PipelineRig.START))
                    .anyMatch(entry -> entry.getMeteredWh() == 1_234);
            assertThat(topics.read(Topic.DEAD_LETTERS, DeadLetter.class)).isEmpty();
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "headroom.store", matches = ".+")
    void storeThisRelease() throws IOException {
        try (var broker = new EmbeddedBroker(dir, Ports.findFree())) {
            try (var pipeline = new HostedPipeline(FLEET, PipelineRig.ALL_MARKETS, broker.kafka(), dir, () -> {});
                    var bus = pipeline.openBus()) {
                assertThat(TestRecords.ofType(new PipelineRig(FLEET, bus).advanceToFirstBid().log, BidMessage.class))
                        .isNotEmpty();
                bus.drain();
            }
            takeSavepoint(broker.kafka());
            Files.write(dir.resolve("counts.txt"), counts(new TestBroker(broker.kafka(), () -> {})));
        }
        copy(Files.createDirectories(STORED).resolve(System.getProperty("headroom.store") + ".zip"), false);
    }

    /** Restarts the Flink job from its last checkpoint, and takes a savepoint of that state. */
    private void takeSavepoint(KafkaConnection kafka) {
        try (var job = new EmbeddedFlinkJob(
                StreamJob.stages(FleetSource.fixed(FLEET), PipelineRig.ALL_MARKETS),
                kafka,
                dir.resolve(HostedPipeline.FLINK_FOLDER),
                true)) {
            await().atMost(Duration.ofMinutes(4)).until(() -> job.completedCheckpoints() > 0);
            job.savepoint(dir.resolve("savepoint"));
        }
    }

    /** Counts the records of each type on all topics, and throws if any record cannot be decoded. */
    private static List<String> counts(TestBroker topics) {
        Map<String, Integer> counts = new TreeMap<>();
        TopicScan.readAll(
                topics.kafka(),
                List.of(Topic.values()),
                raw -> counts.merge(raw.decode().getSchema().getName(), 1, Integer::sum));
        return counts.entrySet().stream().map(Object::toString).toList();
    }

    private void copy(Path zip, boolean unpacks) throws IOException {
        try (FileSystem archive = FileSystems.newFileSystem(zip, Map.of("create", !unpacks));
                Stream<Path> files = Files.walk(unpacks ? archive.getPath("/") : dir)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path target = unpacks
                        ? dir.resolve(file.toString().substring(1))
                        : archive.getPath("/", dir.relativize(file).toString());
                Files.createDirectories(target.getParent());
                Files.copy(file, target);
            }
        }
    }
}
