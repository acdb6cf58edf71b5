package io.headroom.worker.internal.streams;

import static java.util.Objects.requireNonNull;

import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageRouting;
import io.headroom.engine.internal.stage.StageRunner;
import io.headroom.engine.internal.stage.StateStore;
import io.headroom.schemas.Activation;
import io.headroom.schemas.Topic;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The Kafka Streams processor that hosts one stage. It decodes each record, passes it to the runner of its key and
 * forwards the output.
 */
final class StageProcessor implements Processor<byte[], byte[], byte[], RawRecord> {
    static final String STORE = "memory";

    private final Stage stage;
    private final KafkaConnection kafka;
    private final boolean isReplay;
    private final StageMetrics metrics;
    private LateEventConflator conflator = new LateEventConflator();
    private final Map<String, StageRunner> runners = new HashMap<>();
    private final Set<StageRunner> unflushed = new LinkedHashSet<>();
    private @Nullable ProcessorContext<byte[], RawRecord> context;

    StageProcessor(Stage stage, KafkaConnection kafka, boolean isReplay, StageMetrics metrics) {
        this.kafka = kafka;
        this.metrics = metrics;
        this.stage = stage;
        this.isReplay = isReplay;
    }

    @Override
    @SuppressWarnings("ThreadPriorityCheck") // The priority affects only the speed, and never a result.
    public void init(ProcessorContext<byte[], RawRecord> taskContext) {
        context = taskContext;
        runners.clear();
        unflushed.clear();
        conflator = new LateEventConflator();
        if (stage.coalesces()) {
            // Planning only gets the processor time that setpoints leave. On Linux, this needs the launcher's JVM
            // options.
            Thread.currentThread().setPriority(Thread.MIN_PRIORITY);
            // The punctuation runs after all records of a poll are taken in, so a backlog is solved once for each key.
            taskContext.schedule(Duration.ofMillis(1), PunctuationType.WALL_CLOCK_TIME, time -> flush());
        } else if (!isReplay) {
            // A replay holds no events back, so it has none to release.
            taskContext.schedule(
                    Duration.ofMillis(100),
                    PunctuationType.WALL_CLOCK_TIME,
                    time -> conflator.releaseIfCaughtUp().forEach(this::runStage));
        }
    }

    @Override
    public void process(Record<byte[], byte[]> input) {
        RecordMetadata origin = requireNonNull(context).recordMetadata().orElseThrow();
        var raw = new RawRecord(origin.topic(), origin.partition(), origin.offset(), input.key(), input.value());
        StageRouting.route(
                stage,
                raw,
                (key, record) -> admit(new LateEventConflator.KeyedEvent(key, raw, record, input.timestamp())),
                this::forward);
    }

    private void admit(LateEventConflator.KeyedEvent event) {
        RawRecord raw = event.raw();
        byte[] keyBytes = event.key().getBytes(StandardCharsets.UTF_8);
        int ownPartition = Utils.toPositive(Utils.murmur2(keyBytes)) % kafka.partitionsOf(Topic.of(event.record()));
        if (ownPartition != raw.partition()) {
            // Other clients hash keys differently, or send none. This task does not hold the key's state, so the
            // record is published again under its proper key.
            forward(new RawRecord(raw.topic(), -1, -1, keyBytes, raw.value()));
        } else if (isReplay) {
            runStage(event);
        } else {
            conflator.admit(event, System.currentTimeMillis()).forEach(this::runStage);
        }
    }

    private void runStage(LateEventConflator.KeyedEvent event) {
        StageRunner runner = runners.computeIfAbsent(event.key(), this::runnerFor);
        runner.process(event.raw(), event.record());
        if (stage.coalesces()) {
            unflushed.add(runner);
            return;
        }
        runner.flush().forEach(this::forward);
        if (event.record() instanceof Activation) {
            metrics.recordReactionTime(event.writtenMs());
        }
    }

    private StageRunner runnerFor(String key) {
        KeyValueStore<String, byte[]> store = requireNonNull(context).getStateStore(STORE);
        return new StageRunner(stage, key, new PrefixedStateStore(store, key + "\0"), isReplay);
    }

    private void flush() {
        unflushed.forEach(runner -> metrics.timeSolve(() -> runner.flush().forEach(this::forward)));
        unflushed.clear();
    }

    private void forward(RawRecord raw) {
        metrics.countIfDeadLetter(raw);
        ProcessorContext<byte[], RawRecord> taskContext = requireNonNull(context);
        taskContext.forward(new Record<>(raw.key(), raw, taskContext.currentSystemTimeMs()));
    }

    /** One key's part of the task's store. */
    private record PrefixedStateStore(KeyValueStore<String, byte[]> store, String prefix) implements StateStore {
        @Override
        public void forEach(BiConsumer<String, byte[]> entry) {
            try (var serializer = new StringSerializer();
                    var rows = store.prefixScan(prefix, serializer)) {
                rows.forEachRemaining(row -> entry.accept(row.key.substring(prefix.length()), row.value));
            }
        }

        @Override
        public void put(String name, byte[] bytes) {
            store.put(prefix + name, bytes);
        }

        @Override
        public void remove(String name) {
            store.delete(prefix + name);
        }
    }
}
