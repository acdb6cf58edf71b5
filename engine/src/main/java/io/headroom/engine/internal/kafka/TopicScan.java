package io.headroom.engine.internal.kafka;

import static java.util.Objects.requireNonNull;

import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.schemas.Topic;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Reads topics from their beginning. */
public final class TopicScan {
    public static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);

    private static final Duration POLL = Duration.ofMillis(200);

    private TopicScan() {}

    /**
     * Passes each record of a topic to the reader.
     *
     * @param follows whether to wait for new records once the existing ones have been read
     * @param reader returns false to stop
     */
    public static void read(KafkaConnection kafka, Topic topic, boolean follows, Predicate<RawRecord> reader) {
        scan(kafka, List.of(topic), follows, Long.MAX_VALUE, reader);
    }

    /** Reads every existing record. Only records of the same partition come in order. */
    public static void readAll(KafkaConnection kafka, Collection<Topic> topics, Consumer<RawRecord> reader) {
        readLast(kafka, topics, Long.MAX_VALUE, reader);
    }

    /** Reads at most {@code most} records from the end of each partition. */
    public static void readLast(
            KafkaConnection kafka, Collection<Topic> topics, long most, Consumer<RawRecord> reader) {
        scan(kafka, topics, false, most, raw -> {
            reader.accept(raw);
            return true;
        });
    }

    /** Reads every existing record, in the order of the timestamps at which they were written. */
    public static void readInOrder(KafkaConnection kafka, Collection<Topic> topics, Consumer<RawRecord> reader) {
        withConsumer(kafka, topics, (consumer, ends) -> {
            Map<TopicPartition, Deque<ConsumerRecord<byte[], byte[]>>> waiting = new HashMap<>();
            ends.keySet().forEach(part -> waiting.put(part, new ArrayDeque<>()));
            while (!waiting.isEmpty()) {
                waiting.entrySet()
                        .removeIf(part -> part.getValue().isEmpty()
                                && consumer.position(part.getKey()) >= ends.getOrDefault(part.getKey(), 0L));
                List<TopicPartition> dry = waiting.entrySet().stream()
                        .filter(part -> part.getValue().isEmpty())
                        .map(Map.Entry::getKey)
                        .toList();
                if (dry.isEmpty()) {
                    waiting.values().stream()
                            .min(Comparator.comparingLong(
                                    queue -> queue.getFirst().timestamp()))
                            .ifPresent(queue -> reader.accept(KafkaRecords.fromConsumer(queue.removeFirst())));
                } else {
                    consumer.pause(ends.keySet());
                    consumer.resume(dry);
                    var batch = consumer.poll(POLL);
                    dry.forEach(part -> requireNonNull(waiting.get(part)).addAll(batch.records(part)));
                }
            }
        });
    }

    private static void scan(
            KafkaConnection kafka, Collection<Topic> topics, boolean follows, long most, Predicate<RawRecord> reader) {
        withConsumer(kafka, topics, (consumer, ends) -> {
            ends.forEach((part, end) -> {
                if (end > most) {
                    consumer.seek(part, end - most);
                }
            });
            while (follows
                    || ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                    if (!reader.test(KafkaRecords.fromConsumer(record))) {
                        return;
                    }
                }
            }
        });
    }

    /** Runs the work with an open consumer and the end offset of each of its partitions. */
    private static void withConsumer(
            KafkaConnection kafka,
            Collection<Topic> topics,
            BiConsumer<KafkaConsumer<byte[], byte[]>, Map<TopicPartition, Long>> work) {
        try (KafkaConsumer<byte[], byte[]> consumer = KafkaClients.consumer(kafka, topics, CONNECT_TIMEOUT)) {
            work.accept(consumer, consumer.endOffsets(consumer.assignment(), CONNECT_TIMEOUT));
        } catch (KafkaException e) {
            throw new IllegalStateException(
                    "cannot read %s from a broker at %s (%s)"
                            .formatted(
                                    topics.stream().map(Topic::topicName).collect(Collectors.joining(", ")),
                                    kafka,
                                    e.getMessage()),
                    e);
        }
    }
}
