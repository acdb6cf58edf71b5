package io.headroom.worker.internal.streams;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.kafka.StreamsSettings;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.internal.stage.ReloadingStage;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.schemas.Topic;
import io.headroom.worker.internal.dispatch.DispatchStage;
import io.headroom.worker.internal.planning.PlanningStage;
import io.headroom.worker.internal.planning.basin.Deadline;
import io.headroom.worker.internal.pool.OrTools;
import io.headroom.worker.internal.trading.TradingStage;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.TopicNameExtractor;
import org.apache.kafka.streams.state.Stores;

/**
 * Runs the planner, the trader and the dispatcher as three Kafka Streams applications. Each has its own threads, so
 * that neither a wave of planning nor a transaction delays the answer to a setpoint.
 */
public final class OptimizerWorker implements AutoCloseable {
    /**
     * The dispatcher's solver gets only a small part of the TSO's four-second cycle, to leave time for the rest of the
     * chain.
     */
    private static final Duration LIVE_SOLVER_DEADLINE = Duration.ofMillis(100);

    private static final Duration LIVE_JOINT_DEADLINE = Duration.ofSeconds(5);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(10);

    private final List<KafkaStreams> applications = new ArrayList<>();
    private final AtomicReference<Throwable> failure = new AtomicReference<>();

    /** @param isReplay whether a replay drives the worker, and so waits for the stages' receipts */
    public OptimizerWorker(
            List<Stage> stages, KafkaConnection kafka, Path stateDir, boolean isReplay, MeterRegistry registry) {
        for (Stage stage : stages) {
            var application = new KafkaStreams(
                    topology(stage, kafka, isReplay, new StageMetrics(stage.name(), registry)),
                    settings(stage, kafka, stateDir, isReplay));
            application.setUncaughtExceptionHandler(cause -> {
                if (!isReplay
                        && Stream.iterate(cause, Objects::nonNull, Throwable::getCause)
                                .anyMatch(RetriableException.class::isInstance)) {
                    // A live worker must outlast any outage of the broker.
                    return StreamThreadExceptionResponse.REPLACE_THREAD;
                }
                failure.compareAndSet(null, cause);
                return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
            });
            applications.add(application);
        }
        applications.forEach(KafkaStreams::start);
        // The solvers are loaded now, so that the first setpoint does not wait for them.
        OrTools.load();
    }

    public static List<Stage> stages(FleetSource fleet, MarketPolicy policy, boolean isReplay) {
        return List.of(
                new ReloadingStage<FleetIndex>(
                        fleet,
                        current -> new PlanningStage(
                                current, policy, isReplay ? Deadline.NONE : OptimizerWorker::countdown)),
                new ReloadingStage<FleetIndex>(fleet, current -> new TradingStage(current, policy)),
                new ReloadingStage<FleetIndex>(
                        fleet,
                        current ->
                                new DispatchStage(current, isReplay ? Duration.ofMinutes(1) : LIVE_SOLVER_DEADLINE)));
    }

    public boolean isRunning() {
        return applications.stream().allMatch(application -> application.state() == KafkaStreams.State.RUNNING);
    }

    /** Returns the cause if one of the applications has stopped for good. */
    public Optional<Throwable> failure() {
        return Optional.ofNullable(failure.get());
    }

    @Override
    public void close() {
        applications.parallelStream().forEach(application -> application.close(CLOSE_TIMEOUT));
    }

    private static Supplier<Duration> countdown() {
        long startNanos = System.nanoTime();
        return () -> LIVE_JOINT_DEADLINE.minusNanos(System.nanoTime() - startNanos);
    }

    static Topology topology(Stage stage, KafkaConnection kafka, boolean isReplay, StageMetrics metrics) {
        TopicNameExtractor<byte[], RawRecord> topicOfRecord = (key, raw, context) -> raw.topic();
        Serializer<RawRecord> valueOfRecord = (topic, raw) -> raw.value();
        return new Topology()
                .addSource(
                        "in",
                        new ByteArrayDeserializer(),
                        new ByteArrayDeserializer(),
                        stage.inputs().stream().map(Topic::topicName).toArray(String[]::new))
                .addProcessor("stage", () -> new StageProcessor(stage, kafka, isReplay, metrics), "in")
                .addStateStore(
                        Stores.keyValueStoreBuilder(
                                        Stores.inMemoryKeyValueStore(StageProcessor.STORE),
                                        Serdes.String(),
                                        Serdes.ByteArray())
                                .withCachingEnabled(),
                        "stage")
                .addSink("out", topicOfRecord, new ByteArraySerializer(), valueOfRecord, "stage");
    }

    private static Properties settings(Stage stage, KafkaConnection kafka, Path stateDir, boolean isReplay) {
        Properties settings = StreamsSettings.of(stage.name(), kafka, stateDir);
        settings.put(
                StreamsConfig.NUM_STREAM_THREADS_CONFIG,
                stage.coalesces()
                        ? Math.min(kafka.assetPartitions(), Runtime.getRuntime().availableProcessors())
                        : 1);
        // A second worker keeps a standby copy of the state, and so takes over without having to restore it first.
        settings.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, isReplay || stage.coalesces() ? 0 : 1);
        settings.put(StreamsConfig.POLL_MS_CONFIG, stage.coalesces() ? 5 : 20);
        settings.put(StreamsConfig.producerPrefix(ProducerConfig.LINGER_MS_CONFIG), 0);
        if (stage.name().equals(TradingStage.NAME)) {
            settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
            settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 20);
            // With more requests in flight, a write overtakes one that waits for the last transaction to end, and the
            // broker logs an error.
            settings.put(StreamsConfig.producerPrefix(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION), 1);
            settings.put(StreamsConfig.producerPrefix(ProducerConfig.RETRY_BACKOFF_MS_CONFIG), 5);
        } else {
            settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 2_000);
        }
        return settings;
    }
}
