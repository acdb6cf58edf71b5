package io.headroom.schemas.internal.stage;

import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.Records;
import io.headroom.schemas.Topic;
import io.headroom.schemas.UnreadableRecordException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** A record as it lies on a topic. The place is only known for one that was read. */
public record Letter(String topic, int partition, long offset, byte @Nullable [] key, byte @Nullable [] value) {

    public static Letter of(SpecificRecord record) {
        Topic topic = Topic.of(record);
        return new Letter(
                topic.topicName(),
                -1,
                -1,
                topic.keyOf(record).getBytes(StandardCharsets.UTF_8),
                Records.encode(record));
    }

    public static Letter of(ConsumerRecord<byte[], byte[]> read) {
        return new Letter(read.topic(), read.partition(), read.offset(), read.key(), read.value());
    }

    /** Throws {@link UnreadableRecordException} unless it holds its topic's record type. */
    public SpecificRecord open() {
        return Records.decode(value, Topic.named(topic).orElseThrow().recordType());
    }

    /** For a reader that leaves the dead letter to the stages. */
    public Optional<SpecificRecord> openIfReadable() {
        try {
            return Optional.of(open());
        } catch (UnreadableRecordException e) {
            return Optional.empty();
        }
    }

    public ProducerRecord<byte[], byte[]> toProducerRecord() {
        return new ProducerRecord<>(topic, key, value);
    }

    /** Tells records apart by content (64-bit FNV-1a), so that a repeat counts as the same work. */
    public long digest() {
        long hash = 0xcbf29ce484222325L;
        for (byte b : Objects.requireNonNullElse(value, new byte[0])) {
            hash = (hash ^ (b & 0xff)) * 0x100000001b3L;
        }
        return hash;
    }

    public Letter refusedBy(String reader, RuntimeException cause) {
        String reason = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
        return of(new DeadLetter(
                topic,
                partition,
                offset,
                reader,
                reason,
                key == null ? null : ByteBuffer.wrap(key),
                value == null ? null : ByteBuffer.wrap(value)));
    }
}
