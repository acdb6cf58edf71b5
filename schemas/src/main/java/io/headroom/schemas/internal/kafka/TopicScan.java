package io.headroom.schemas.internal.kafka;

import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.stage.Letter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Reads a topic from its beginning. */
public final class TopicScan {
    private static final Duration REACH_WITHIN = Duration.ofSeconds(10);

    private TopicScan() {}

    /**
     * Hands the reader each record.
     *
     * @param follows whether to wait for more once the records that are there have been read
     * @param reader returns false to stop
     */
    public static void read(String address, Topic topic, boolean follows, Predicate<Letter> reader) {
        try (KafkaConsumer<byte[], byte[]> consumer = Clients.reader(address, List.of(topic))) {
            Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment(), REACH_WITHIN);
            while (follows
                    || ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(200))) {
                    if (!reader.test(Letter.of(record))) {
                        return;
                    }
                }
            }
        } catch (KafkaException e) {
            throw new IllegalStateException(
                    "cannot read " + topic.topicName() + " from a broker at " + address + " (" + e.getMessage() + ")",
                    e);
        }
    }
}
