package io.headroom.engine.internal.kafka;

import io.headroom.engine.internal.stage.RawRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Converts between Kafka's records and the raw records of the stage runtime, which does not depend on Kafka. */
public final class KafkaRecords {
    private KafkaRecords() {}

    public static RawRecord fromConsumer(ConsumerRecord<byte[], byte[]> read) {
        return new RawRecord(read.topic(), read.partition(), read.offset(), read.key(), read.value());
    }

    public static ProducerRecord<byte[], byte[]> toProducer(RawRecord raw) {
        return new ProducerRecord<>(raw.topic(), raw.key(), raw.value());
    }
}
