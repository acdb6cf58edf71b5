package io.headroom.schemas.internal.kafka;

import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.stage.Letter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Producers and readers of raw letters, and the creation of the topics. */
public final class Clients {
    private static final Logger LOG = LoggerFactory.getLogger(Clients.class);

    private Clients() {}

    public static KafkaProducer<byte[], byte[]> producer(String bootstrapServers) {
        return producer(bootstrapServers, Map.of());
    }

    public static KafkaProducer<byte[], byte[]> producer(String bootstrapServers, Map<String, Object> changes) {
        Map<String, Object> settings = new HashMap<>();
        settings.put(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
        settings.put(ProducerConfig.LINGER_MS_CONFIG, 0);
        settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, 15_000);
        settings.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
        settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Topic.MAX_RECORD_BYTES);
        settings.putAll(changes);
        return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback sees the same result.
    public static void post(KafkaProducer<byte[], byte[]> producer, Letter letter) {
        producer.send(letter.toProducerRecord(), (place, failure) -> {
            if (failure != null) {
                LOG.error("a record for {} was not written", letter.topic(), failure);
            }
        });
    }

    /** Returns once the broker has every letter, and throws if it cannot be reached or refuses one. */
    public static void postAll(String bootstrapServers, List<Letter> letters) {
        try (KafkaProducer<byte[], byte[]> producer = producer(bootstrapServers)) {
            postAll(producer, letters);
        } catch (ExecutionException | KafkaException e) {
            throw new IllegalStateException(
                    "cannot write to a broker at " + bootstrapServers + " (" + e.getMessage() + ")", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while writing", e);
        }
    }

    public static void postAll(KafkaProducer<byte[], byte[]> producer, List<Letter> letters)
            throws ExecutionException, InterruptedException {
        List<Future<?>> writes = new ArrayList<>();
        for (Letter letter : letters) {
            // This throws for a broker that does not answer; a send would only wait, once for each letter.
            producer.partitionsFor(letter.topic());
            writes.add(producer.send(letter.toProducerRecord()));
        }
        for (var write : writes) {
            write.get();
        }
    }

    /** Reads committed records of every partition from the beginning, in no group. */
    public static KafkaConsumer<byte[], byte[]> reader(String bootstrapServers, List<Topic> topics) {
        var consumer = new KafkaConsumer<>(
                Map.<String, Object>of(
                        ConsumerConfig.BOOTSTRAP_SERVERS_CONFIG,
                        bootstrapServers,
                        ConsumerConfig.ISOLATION_LEVEL_CONFIG,
                        "read_committed",
                        ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                        "earliest",
                        // A broker would make a topic with the wrong partitions and retention.
                        ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
                        false,
                        ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                        5_000),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer());
        consumer.assign(topics.stream()
                .flatMap(topic -> IntStream.range(0, topic.partitions())
                        .mapToObj(partition -> new TopicPartition(topic.topicName(), partition)))
                .toList());
        return consumer;
    }

    /** Creates those of the catalogue's topics that do not exist. */
    public static void createTopics(String bootstrapServers) {
        createTopics(bootstrapServers, List.of(Topic.values()), 20_000);
    }

    public static void createTopics(String bootstrapServers, Collection<Topic> topics, int patienceMs) {
        administer(bootstrapServers, patienceMs, admin -> {
            Set<String> existing = admin.listTopics().names().get();
            for (var creation : admin.createTopics(topics.stream()
                            .filter(topic -> !existing.contains(topic.topicName()))
                            .map(Clients::specified)
                            .toList())
                    .values()
                    .values()) {
                try {
                    creation.get();
                } catch (ExecutionException e) {
                    // Another role may be starting at the same time.
                    if (!(e.getCause() instanceof TopicExistsException)) {
                        throw e;
                    }
                }
            }
            return existing;
        });
    }

    /** What is wrong with those of the catalogue's topics that exist. It throws if no broker answers. */
    public static List<String> topicFaults(String bootstrapServers) {
        return administer(
                bootstrapServers,
                5_000,
                admin -> admin
                        .describeTopics(admin.listTopics().names().get().stream()
                                .filter(name -> Topic.named(name).isPresent())
                                .toList())
                        .allTopicNames()
                        .get()
                        .values()
                        .stream()
                        .filter(found -> found.partitions().size()
                                != Topic.named(found.name()).orElseThrow().partitions())
                        .map(found -> "topic %s has %d partitions, and needs %d"
                                .formatted(
                                        found.name(),
                                        found.partitions().size(),
                                        Topic.named(found.name()).orElseThrow().partitions()))
                        .sorted()
                        .toList());
    }

    private interface Task<T> {
        T run(Admin admin) throws ExecutionException, InterruptedException;
    }

    private static <T> T administer(String bootstrapServers, int patienceMs, Task<T> task) {
        try (Admin admin = Admin.create(Map.of(
                AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG,
                bootstrapServers,
                AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG,
                patienceMs,
                AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
                patienceMs))) {
            return task.run(admin);
        } catch (ExecutionException | KafkaException e) {
            throw new IllegalStateException(
                    "cannot use the topics of a broker at " + bootstrapServers + " ("
                            + Objects.requireNonNullElse(e.getCause(), e).getMessage() + ")",
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while asking for the topics", e);
        }
    }

    private static NewTopic specified(Topic topic) {
        return new NewTopic(topic.topicName(), Optional.of(topic.partitions()), Optional.empty())
                .configs(Map.of(
                        TopicConfig.RETENTION_MS_CONFIG,
                                Long.toString(topic.retention()
                                        .map(Duration::toMillis)
                                        .orElse(-1L)),
                        TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Integer.toString(Topic.MAX_RECORD_BYTES)));
    }
}
