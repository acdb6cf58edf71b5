package io.headroom.cli.internal.demo;

import io.headroom.cli.internal.stack.HostedPipeline;
import io.headroom.domain.internal.BadInputException;
import io.headroom.engine.internal.bus.Bus;
import io.headroom.engine.internal.bus.InMemoryBus;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.kafka.StreamsSettings;
import io.headroom.engine.internal.kafka.TopicAdmin;
import io.headroom.engine.internal.kafka.TopicScan;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.jobs.internal.flink.StreamJob;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;

/**
 * Brings a demo that was stopped or killed back to where it was.
 *
 * <p>A replay is deterministic, so it is run again without Kafka until just past its last stored tick. That restores
 * the simulated world and each stage's state, and yields the records that never reached their topics. The checkpoints
 * of Flink and Kafka Streams cannot be used: they were taken at different moments, so hosts that resumed from them
 * would not be in lock step.
 */
public final class DemoResumption implements Bus {
    private static final Set<Topic> REPLAYED_TOPICS =
            EnumSet.complementOf(EnumSet.of(Topic.RECEIPTS, Topic.AUDIT, Topic.DEAD_LETTERS));

    private final KafkaConnection kafka;
    private final Path folder;
    private final List<Stage> stages;
    private final InMemoryBus inMemory;

    /** For each topic and key, how many stored records the catch-up replay has not yet reproduced. */
    private final Map<String, Integer> unmatchedCounts = new HashMap<>();

    private final List<RawRecord> missing = new ArrayList<>();
    private Instant lastTick;

    private DemoResumption(KafkaConnection kafka, Path folder, List<Stage> stages, Instant start) {
        this.kafka = kafka;
        this.folder = folder;
        this.stages = stages;
        inMemory = new InMemoryBus(stages);
        lastTick = start;
    }

    /** Scans the topics for an earlier run. The result is empty if they hold no records. */
    public static Optional<DemoResumption> find(KafkaConnection kafka, Path folder, List<Stage> stages, Instant start) {
        var resumption = new DemoResumption(kafka, folder, stages, start);
        // A transaction that a killed run left open hides all later records from readers, so it is aborted first.
        TopicAdmin.withAdmin(
                kafka,
                TopicAdmin.DEFAULT_TIMEOUT_MS,
                admin -> admin.fenceProducers(admin.listTransactions().all().get().stream()
                                .map(TransactionListing::transactionalId)
                                .toList())
                        .all()
                        .get());
        TopicScan.readAll(kafka, REPLAYED_TOPICS, resumption::countStored);
        return resumption.unmatchedCounts.isEmpty() ? Optional.empty() : Optional.of(resumption);
    }

    public Instant lastTick() {
        return lastTick;
    }

    @Override
    public List<SpecificRecord> exchange(List<? extends SpecificRecord> records) {
        List<SpecificRecord> answers = inMemory.exchange(records);
        records.forEach(this::match);
        answers.forEach(this::match);
        return answers;
    }

    @Override
    public List<SpecificRecord> drain() {
        return inMemory.drain();
    }

    /**
     * Publishes the records that the topics lack, and discards the hosts' stored state. Call this after the first
     * instant past the last tick.
     *
     * @return a function that wraps each stage so that it starts from its restored state
     */
    public UnaryOperator<Stage> finish() {
        if (!unmatchedCounts.isEmpty()) {
            throw new BadInputException(
                    folder
                            + ": this demo cannot be resumed, because its topics hold records that a replay does not reproduce, such as an operator's actions; name a new folder");
        }
        KafkaClients.sendAndWait(kafka, missing);
        TopicAdmin.runWithAdmin(kafka, TopicAdmin.DEFAULT_TIMEOUT_MS, this::resetConsumerGroups);
        try {
            Utils.delete(folder.resolve(HostedPipeline.FLINK_FOLDER).toFile());
            Utils.delete(folder.resolve(HostedPipeline.WORKER_FOLDER).toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return inMemory::seededWithState;
    }

    private void countStored(RawRecord raw) {
        unmatchedCounts.merge(
                raw.topic() + "/"
                        + new String(Objects.requireNonNullElse(raw.key(), new byte[0]), StandardCharsets.UTF_8),
                1,
                Integer::sum);
        if (raw.topic().equals(Topic.CLOCK.topicName())) {
            raw.decodeIfReadable()
                    .map(tick -> ((Tick) tick).getTime())
                    .filter(lastTick::isBefore)
                    .ifPresent(time -> lastTick = time);
        }
    }

    private void match(SpecificRecord record) {
        Topic topic = Topic.of(record);
        String name = topic.topicName() + "/" + topic.keyOf(record);
        if (unmatchedCounts.containsKey(name)) {
            unmatchedCounts.compute(name, (unused, count) -> count == 1 ? null : count - 1);
        } else {
            missing.add(RawRecord.of(record));
        }
    }

    /** Deletes the hosts' changelog topics, and moves their consumer groups to the end of every topic. */
    private void resetConsumerGroups(Admin admin) throws ExecutionException, InterruptedException {
        Set<String> groups = Stream.concat(stages.stream().map(Stage::name), Stream.of(StreamJob.NAME))
                .map(StreamsSettings::applicationId)
                .collect(Collectors.toSet());
        admin.deleteTopics(admin.listTopics().names().get().stream()
                        .filter(topic -> groups.stream().anyMatch(group -> topic.startsWith(group + "-")))
                        .toList())
                .all()
                .get();
        Map<TopicPartition, OffsetAndMetadata> ends = new HashMap<>();
        TopicAdmin.endOffsets(
                        admin,
                        REPLAYED_TOPICS.stream()
                                .flatMap(topic -> IntStream.range(0, kafka.partitionsOf(topic))
                                        .mapToObj(number -> new TopicPartition(topic.topicName(), number)))
                                .toList())
                .forEach((partition, end) -> ends.put(partition, new OffsetAndMetadata(end)));
        List<String> known = TopicAdmin.consumerGroups(admin);
        for (String group : groups) {
            if (known.contains(group)
                    && !admin.describeConsumerGroups(List.of(group))
                            .all()
                            .get()
                            .values()
                            .iterator()
                            .next()
                            .members()
                            .isEmpty()) {
                admin.removeMembersFromConsumerGroup(group, new RemoveMembersFromConsumerGroupOptions())
                        .all()
                        .get();
            }
            admin.alterConsumerGroupOffsets(group, ends).all().get();
        }
    }
}
