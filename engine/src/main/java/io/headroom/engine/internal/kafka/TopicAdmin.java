package io.headroom.engine.internal.kafka;

import io.headroom.schemas.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;

/**
 * Creates and checks the topics. Every method throws {@link IllegalStateException} if no broker answers or a broker
 * refuses.
 */
public final class TopicAdmin {
    public static final int DEFAULT_TIMEOUT_MS = 20_000;

    /** Work for an admin client that has no result. */
    public interface Action {
        void run(Admin admin) throws ExecutionException, InterruptedException;
    }

    /** Work for an admin client that has a result. */
    public interface Task<T> {
        T run(Admin admin) throws ExecutionException, InterruptedException;
    }

    private TopicAdmin() {}

    /**
     * Creates the topics that do not exist yet. If an existing topic has the wrong number of partitions, nothing is
     * created and the mismatches are returned.
     */
    public static List<String> prepare(KafkaConnection kafka) {
        return withAdmin(kafka, DEFAULT_TIMEOUT_MS, admin -> {
            List<String> faults = partitionMismatches(admin, kafka);
            if (faults.isEmpty()) {
                create(admin, kafka, List.of(Topic.values()));
            }
            return faults;
        });
    }

    public static void createTopics(KafkaConnection kafka, Collection<Topic> topics, int timeoutMs) {
        runWithAdmin(kafka, timeoutMs, admin -> create(admin, kafka, topics));
    }

    /** Describes each existing topic that has the wrong number of partitions. */
    public static List<String> partitionMismatches(KafkaConnection kafka) {
        return withAdmin(kafka, 5_000, admin -> partitionMismatches(admin, kafka));
    }

    public static <T> T withAdmin(KafkaConnection kafka, int timeoutMs, Task<T> task) {
        Properties settings = kafka.settings();
        settings.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, timeoutMs);
        settings.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, timeoutMs);
        try (Admin admin = Admin.create(settings)) {
            return task.run(admin);
        } catch (ExecutionException | KafkaException e) {
            throw new IllegalStateException(
                    "cannot use the topics of a broker at " + kafka + " ("
                            + Objects.requireNonNullElse(e.getCause(), e).getMessage() + ")",
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while asking for the topics", e);
        }
    }

    public static void runWithAdmin(KafkaConnection kafka, int timeoutMs, Action action) {
        withAdmin(kafka, timeoutMs, admin -> {
            action.run(admin);
            return true;
        });
    }

    /** The ids of the consumer groups that belong to Headroom. */
    public static List<String> consumerGroups(Admin admin) throws ExecutionException, InterruptedException {
        return admin.listGroups().all().get().stream()
                .map(GroupListing::groupId)
                .filter(id -> id.startsWith(StreamsSettings.applicationId("")))
                .toList();
    }

    /** The end offset of each partition. */
    public static Map<TopicPartition, Long> endOffsets(Admin admin, Collection<TopicPartition> partitions)
            throws ExecutionException, InterruptedException {
        return admin
                .listOffsets(partitions.stream()
                        .distinct()
                        .collect(Collectors.toMap(part -> part, part -> OffsetSpec.latest())))
                .all()
                .get()
                .entrySet()
                .stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, end -> end.getValue().offset()));
    }

    private static void create(Admin admin, KafkaConnection kafka, Collection<Topic> topics)
            throws ExecutionException, InterruptedException {
        Set<String> existing = admin.listTopics().names().get();
        List<NewTopic> missing = topics.stream()
                .filter(topic -> !existing.contains(topic.topicName()))
                .map(topic -> newTopic(topic, kafka))
                .toList();
        for (var creation : admin.createTopics(missing).values().values()) {
            try {
                creation.get();
            } catch (ExecutionException e) {
                // Another role that starts at the same time may have just created the topic.
                if (!(e.getCause() instanceof TopicExistsException)) {
                    throw e;
                }
            }
        }
    }

    private static List<String> partitionMismatches(Admin admin, KafkaConnection kafka)
            throws ExecutionException, InterruptedException {
        List<String> ours = admin.listTopics().names().get().stream()
                .filter(name -> Topic.named(name).isPresent())
                .toList();
        List<String> faults = new ArrayList<>();
        for (TopicDescription found :
                new TreeMap<>(admin.describeTopics(ours).allTopicNames().get()).values()) {
            int needed = kafka.partitionsOf(Topic.named(found.name()).orElseThrow());
            if (found.partitions().size() != needed) {
                faults.add("topic %s has %d partitions, and needs %d"
                        .formatted(found.name(), found.partitions().size(), needed));
            }
        }
        return faults;
    }

    private static NewTopic newTopic(Topic topic, KafkaConnection kafka) {
        return new NewTopic(topic.topicName(), Optional.of(kafka.partitionsOf(topic)), Optional.empty())
                .configs(Map.of(
                        TopicConfig.RETENTION_MS_CONFIG,
                                Long.toString(topic.retention()
                                        .map(Duration::toMillis)
                                        .orElse(-1L)),
                        TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Integer.toString(Topic.MAX_RECORD_BYTES)));
    }
}
