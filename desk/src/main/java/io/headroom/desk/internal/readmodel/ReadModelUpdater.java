package io.headroom.desk.internal.readmodel;

import io.headroom.domain.internal.BadInputException;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.kafka.StreamsSettings;
import io.headroom.engine.internal.kafka.TopicScan;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.schemas.Topic;
import io.headroom.schemas.UnreadableRecordException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.UsePartitionTimeOnInvalidTimestamp;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/**
 * The Kafka Streams application that keeps the read model up to date. It stores the read model in a changelog, from
 * which the next start restores it.
 */
public final class ReadModelUpdater implements AutoCloseable {
    private static final String STORE_NAME = "board";

    /** No stage reads these topics, so the desk sends the dead letters for their unreadable records. */
    private static final Set<Topic> DESK_ONLY_TOPICS = EnumSet.of(
            Topic.ORDERS,
            Topic.DELIVERIES,
            Topic.ESTIMATES,
            Topic.LEDGER,
            Topic.ACKS,
            Topic.FEEDS,
            Topic.ALARMS,
            Topic.AUDIT);

    private static final Set<Topic> SHARED_TOPICS = EnumSet.of(
            Topic.CLOCK,
            Topic.TELEMETRY,
            Topic.PLANS,
            Topic.LADDERS,
            Topic.COMMANDS,
            Topic.CONTROLS,
            Topic.PRICES,
            Topic.FORECASTS,
            Topic.OBSERVATIONS,
            Topic.IMBALANCE,
            Topic.POSITIONS,
            Topic.FILLS,
            Topic.BIDS,
            Topic.BASELINES);

    private final KafkaStreams application;

    /**
     * Starts the application.
     *
     * @param name the desk's name; each desk on a broker needs its own, because each must read every partition
     */
    public ReadModelUpdater(DeskReadModel readModel, String name, KafkaConnection kafka, Path stateDir) {
        // An action builds on the asset's last control, so the controls are read before any backlog of other topics.
        TopicScan.read(kafka, Topic.CONTROLS, false, raw -> {
            updateOrRefuse(readModel, raw, Instant.EPOCH, (key, bytes) -> {});
            return true;
        });
        Properties settings = StreamsSettings.of(name, kafka, stateDir);
        settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 10_000);
        // A record without a Kafka timestamp must not stop the application.
        settings.put(StreamsConfig.DEFAULT_TIMESTAMP_EXTRACTOR_CLASS_CONFIG, UsePartitionTimeOnInvalidTimestamp.class);
        // Fewer, larger fetches leave the cores to the pipeline, and a viewer does not notice the delay.
        settings.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.FETCH_MIN_BYTES_CONFIG), 1 << 18);
        settings.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG), 100);
        application = new KafkaStreams(topology(readModel), settings);
        application.setUncaughtExceptionHandler(cause -> StreamThreadExceptionResponse.REPLACE_THREAD);
        application.start();
    }

    /** Builds the topology, which applies each record to the read model and stores the slots that it changes. */
    static Topology topology(DeskReadModel readModel) {
        Serializer<RawRecord> valueBytes = (topic, raw) -> raw.value();
        return new Topology()
                .addSource(
                        "in",
                        new ByteArrayDeserializer(),
                        new ByteArrayDeserializer(),
                        Stream.concat(DESK_ONLY_TOPICS.stream(), SHARED_TOPICS.stream())
                                .map(Topic::topicName)
                                .toArray(String[]::new))
                .addProcessor("keeper", () -> new UpdateProcessor(readModel), "in")
                .addStateStore(
                        Stores.keyValueStoreBuilder(
                                        Stores.inMemoryKeyValueStore(STORE_NAME), Serdes.String(), Serdes.ByteArray())
                                .withCachingEnabled(),
                        "keeper")
                .addSink("refused", Topic.DEAD_LETTERS.topicName(), new ByteArraySerializer(), valueBytes, "keeper");
    }

    public boolean isRunning() {
        return application.state() == KafkaStreams.State.RUNNING;
    }

    @Override
    public void close() {
        application.close(Duration.ofSeconds(10));
    }

    /**
     * Applies a record to the read model. Returns a dead letter if the record is unreadable and no stage reads its
     * topic.
     */
    private static Optional<RawRecord> updateOrRefuse(
            DeskReadModel readModel, RawRecord raw, Instant writtenAt, BiConsumer<String, byte[]> store) {
        try {
            readModel.update(raw.decode(), raw.offset(), writtenAt, store);
            return Optional.empty();
        } catch (UnreadableRecordException e) {
            return Topic.named(raw.topic())
                    .filter(DESK_ONLY_TOPICS::contains)
                    .map(topic -> raw.toDeadLetter("desk", e));
        } catch (BadInputException | IllegalArgumentException | ArithmeticException notOfThisFleet) {
            return Optional.empty();
        }
    }

    private static final class UpdateProcessor extends ContextualProcessor<byte[], byte[], byte[], RawRecord> {
        private final DeskReadModel readModel;

        UpdateProcessor(DeskReadModel readModel) {
            this.readModel = readModel;
        }

        @Override
        public void init(ProcessorContext<byte[], RawRecord> context) {
            super.init(context);
            try (var rows = store().all()) {
                rows.forEachRemaining(row -> readModel.restore(row.key, row.value));
            }
        }

        @Override
        public void process(Record<byte[], byte[]> input) {
            RecordMetadata origin = context().recordMetadata().orElseThrow();
            var raw = new RawRecord(origin.topic(), origin.partition(), origin.offset(), input.key(), input.value());
            updateOrRefuse(readModel, raw, Instant.ofEpochMilli(input.timestamp()), store()::put)
                    .ifPresent(deadLetter ->
                            context().forward(input.withKey(deadLetter.key()).withValue(deadLetter)));
        }

        private KeyValueStore<String, byte[]> store() {
            return context().getStateStore(STORE_NAME);
        }
    }
}
