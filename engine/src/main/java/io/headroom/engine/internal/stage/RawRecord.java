package io.headroom.engine.internal.stage;

import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.Records;
import io.headroom.schemas.Topic;
import io.headroom.schemas.UnreadableRecordException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A Kafka record as raw bytes. The partition and the offset are -1 unless the record was read from a topic. */
public record RawRecord(String topic, int partition, long offset, byte @Nullable [] key, byte @Nullable [] value) {

    public static RawRecord of(SpecificRecord record) {
        Topic topic = Topic.of(record);
        return new RawRecord(
                topic.topicName(),
                -1,
                -1,
                topic.keyOf(record).getBytes(StandardCharsets.UTF_8),
                Records.encode(record));
    }

    /** Throws {@link UnreadableRecordException} unless the bytes are a record of the topic's type. */
    public SpecificRecord decode() {
        return Records.decode(value, Topic.named(topic).orElseThrow().recordType());
    }

    /** Empty if the bytes are unreadable. This suits a reader that leaves it to the stages to send the dead letter. */
    public Optional<SpecificRecord> decodeIfReadable() {
        try {
            return Optional.of(decode());
        } catch (UnreadableRecordException e) {
            return Optional.empty();
        }
    }

    /** A hash of the value (64-bit FNV-1a), by which receipts name a record. A repeat has the same digest. */
    public long digest() {
        long hash = 0xcbf29ce484222325L;
        for (byte b : Objects.requireNonNullElse(value, new byte[0])) {
            hash = (hash ^ (b & 0xff)) * 0x100000001b3L;
        }
        return hash;
    }

    /** The dead letter that says that a reader has refused this record, and why. */
    public RawRecord toDeadLetter(String reader, RuntimeException cause) {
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
