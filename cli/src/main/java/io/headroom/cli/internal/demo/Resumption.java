package io.headroom.cli.internal.demo;

import io.headroom.cli.internal.stack.Pipeline;
import io.headroom.domain.internal.BadInputException;
import io.headroom.engine.internal.bus.Bus;
import io.headroom.engine.internal.bus.DirectBus;
import io.headroom.engine.internal.kafka.Brokers;
import io.headroom.engine.internal.kafka.Clients;
import io.headroom.engine.internal.kafka.Cluster;
import io.headroom.engine.internal.kafka.StreamSettings;
import io.headroom.engine.internal.kafka.TopicScan;
import io.headroom.engine.internal.stage.Letter;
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
 * <p>A replay is deterministic, so it is played again without Kafka until just past its last stored tick. That restores
 * the simulated world and each stage's state, and yields the records that never reached their topics. The checkpoints
 * of Flink and Kafka Streams cannot serve: they were taken at different moments, so hosts that resumed from them would
 * not be in lock step.
 */
public final class Resumption implements Bus {
    private static final Set<Topic> COUNTED =
            EnumSet.complementOf(EnumSet.of(Topic.RECEIPTS, Topic.AUDIT, Topic.DEAD_LETTERS));

    private final Brokers brokers;
    private final Path folder;
    private final List<Stage> stages;
    private final DirectBus direct;

    /** For each topic and key, how many stored records the catch-up replay has not yet reproduced. */
    private final Map<String, Integer> stored = new HashMap<>();

    private final List<Letter> missing = new ArrayList<>();
    private Instant lastTick;

    private Resumption(Brokers brokers, Path folder, List<Stage> stages, Instant start) {
        this.brokers = brokers;
        this.folder = folder;
        this.stages = stages;
        direct = new DirectBus(stages);
        lastTick = start;
    }

    /** Scans the topics for an earlier run. The result is empty if they hold no records. */
    public static Optional<Resumption> of(Brokers brokers, Path folder, List<Stage> stages, Instant start) {
        var resumption = new Resumption(brokers, folder, stages, start);
        // A transaction that a killed run left open hides all later records from readers, so it is aborted first.
        Cluster.administer(
                brokers,
                Cluster.USUAL_PATIENCE_MS,
                admin -> admin.fenceProducers(admin.listTransactions().all().get().stream()
                                .map(TransactionListing::transactionalId)
                                .toList())
                        .all()
                        .get());
        TopicScan.readAll(brokers, COUNTED, resumption::count);
        return resumption.stored.isEmpty() ? Optional.empty() : Optional.of(resumption);
    }

    public Instant lastTick() {
        return lastTick;
    }

    @Override
    public List<SpecificRecord> exchange(List<? extends SpecificRecord> records) {
        List<SpecificRecord> answers = direct.exchange(records);
        records.forEach(this::match);
        answers.forEach(this::match);
        return answers;
    }

    @Override
    public List<SpecificRecord> drain() {
        return direct.drain();
    }

    /**
     * Publishes the records that the topics lack, and discards the hosts' stored state. Call this after the first
     * instant past the last tick.
     *
     * @return a function that wraps each stage so that it starts from its restored state
     */
    public UnaryOperator<Stage> finish() {
        if (!stored.isEmpty()) {
            throw new BadInputException(
                    folder
                            + ": this demo cannot go on, since its topics hold records that it does not make by itself, such as an operator's actions; name a new folder");
        }
        Clients.postAll(brokers, missing);
        Cluster.administer(brokers, Cluster.USUAL_PATIENCE_MS, this::resetReaders);
        try {
            Utils.delete(folder.resolve(Pipeline.FLINK).toFile());
            Utils.delete(folder.resolve(Pipeline.WORKER).toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return direct::withMemories;
    }

    private void count(Letter letter) {
        stored.merge(
                letter.topic() + "/"
                        + new String(Objects.requireNonNullElse(letter.key(), new byte[0]), StandardCharsets.UTF_8),
                1,
                Integer::sum);
        if (letter.topic().equals(Topic.CLOCK.topicName())) {
            letter.openIfReadable()
                    .map(tick -> ((Tick) tick).getTime())
                    .filter(lastTick::isBefore)
                    .ifPresent(time -> lastTick = time);
        }
    }

    private void match(SpecificRecord record) {
        Topic topic = Topic.of(record);
        String name = topic.topicName() + "/" + topic.keyOf(record);
        if (stored.containsKey(name)) {
            stored.compute(name, (unused, count) -> count == 1 ? null : count - 1);
        } else {
            missing.add(Letter.of(record));
        }
    }

    /** Deletes the hosts' changelog topics, and moves their consumer groups to the end of every topic. */
    private Set<String> resetReaders(Admin admin) throws ExecutionException, InterruptedException {
        Set<String> groups = Stream.concat(stages.stream().map(Stage::name), Stream.of(StreamJob.NAME))
                .map(StreamSettings::applicationId)
                .collect(Collectors.toSet());
        admin.deleteTopics(admin.listTopics().names().get().stream()
                        .filter(topic -> groups.stream().anyMatch(group -> topic.startsWith(group + "-")))
                        .toList())
                .all()
                .get();
        Map<TopicPartition, OffsetAndMetadata> ends = new HashMap<>();
        Cluster.ends(
                        admin,
                        COUNTED.stream()
                                .flatMap(topic -> IntStream.range(0, brokers.partitionsOf(topic))
                                        .mapToObj(number -> new TopicPartition(topic.topicName(), number)))
                                .toList())
                .forEach((partition, end) -> ends.put(partition, new OffsetAndMetadata(end)));
        List<String> known = Cluster.groups(admin);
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
        return groups;
    }
}
