package io.headroom.engine.internal.kafka;

import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.schemas.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates Kafka producers and consumers of raw records, and sends such records. */
public final class KafkaClients {
    private static final Logger LOG = LoggerFactory.getLogger(KafkaClients.class);

    private KafkaClients() {}

    public static KafkaProducer<byte[], byte[]> producer(KafkaConnection kafka) {
        return producer(kafka, Map.of());
    }

    public static KafkaProducer<byte[], byte[]> producer(KafkaConnection kafka, Map<String, Object> changes) {
        Properties settings = kafka.settings();
        settings.put(ProducerConfig.LINGER_MS_CONFIG, 0);
        settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, 15_000);
        settings.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
        settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Topic.MAX_RECORD_BYTES);
        settings.putAll(changes);
        return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback sees the same result.
    public static void send(KafkaProducer<byte[], byte[]> producer, RawRecord raw) {
        producer.send(KafkaRecords.toProducer(raw), (place, failure) -> {
            if (failure != null) {
                LOG.error("a record for {} was not written", raw.topic(), failure);
            }
        });
    }

    /** Returns once the broker has every record. Throws if the broker cannot be reached or refuses one. */
    public static void sendAndWait(KafkaConnection kafka, List<RawRecord> records) {
        try (KafkaProducer<byte[], byte[]> producer = producer(kafka)) {
            sendAndWait(producer, records);
        } catch (ExecutionException | KafkaException e) {
            throw new IllegalStateException("cannot write to a broker at " + kafka + " (" + e.getMessage() + ")", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while writing", e);
        }
    }

    public static void sendAndWait(KafkaProducer<byte[], byte[]> producer, List<RawRecord> records)
            throws ExecutionException, InterruptedException {
        List<Future<?>> writes = new ArrayList<>();
        for (RawRecord raw : records) {
            // If no broker answers, partitionsFor throws at once, while each send would wait out its own timeout.
            producer.partitionsFor(raw.topic());
            writes.add(producer.send(KafkaRecords.toProducer(raw)));
        }
        for (var write : writes) {
            write.get();
        }
    }

    /**
     * A consumer that reads the committed records of every partition from the beginning, outside any consumer group.
     * Throws if no broker answers.
     */
    public static KafkaConsumer<byte[], byte[]> consumer(
            KafkaConnection kafka, Collection<Topic> topics, Duration timeout) {
        Properties settings = kafka.settings();
        settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        // A topic that the broker created by itself would have the wrong partitions and retention.
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        settings.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 5_000);
        var consumer = new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        try {
            List<TopicPartition> partitions = new ArrayList<>();
            for (Topic topic : topics) {
                int found = consumer.partitionsFor(topic.topicName(), timeout).size();
                IntStream.range(0, found > 0 ? found : kafka.partitionsOf(topic))
                        .forEach(partition -> partitions.add(new TopicPartition(topic.topicName(), partition)));
            }
            consumer.assign(partitions);
            return consumer;
        } catch (KafkaException e) {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
            throw e;
        }
    }
}
