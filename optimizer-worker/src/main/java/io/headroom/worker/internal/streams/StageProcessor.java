package io.headroom.worker.internal.streams;

import static java.util.Objects.requireNonNull;

import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageRunner;
import io.headroom.engine.internal.stage.StateStore;
import io.headroom.schemas.Activation;
import io.headroom.schemas.Topic;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.avro.specific.SpecificRecord;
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
    @SuppressWarnings("ThreadPriorityCheck") // Only the speed depends on it.
    public void init(ProcessorContext<byte[], RawRecord> given) {
        context = given;
        runners.clear();
        unflushed.clear();
        conflator = new LateEventConflator();
        if (stage.coalesces()) {
            // Planning only gets the processor time that setpoints leave. On Linux, this needs the launcher's JVM
            // options.
            Thread.currentThread().setPriority(Thread.MIN_PRIORITY);
            // The punctuation runs after all records of a poll are taken in, so a backlog is solved once for each key.
            given.schedule(Duration.ofMillis(1), PunctuationType.WALL_CLOCK_TIME, time -> flush());
        } else {
            given.schedule(
                    Duration.ofMillis(100),
                    PunctuationType.WALL_CLOCK_TIME,
                    time -> conflator.releaseIfCaughtUp().forEach(this::runStage));
        }
    }

    @Override
    public void process(Record<byte[], byte[]> input) {
        RecordMetadata place = requireNonNull(context).recordMetadata().orElseThrow();
        var raw = new RawRecord(place.topic(), place.partition(), place.offset(), input.key(), input.value());
        SpecificRecord record;
        List<String> keys;
        try {
            record = raw.decode();
            keys = stage.route(record);
        } catch (RuntimeException e) {
            forward(raw.toDeadLetter(stage.name(), e));
            return;
        }
        for (String key : keys) {
            byte[] keyBytes = key.getBytes(StandardCharsets.UTF_8);
            if (Utils.toPositive(Utils.murmur2(keyBytes)) % kafka.partitionsOf(Topic.of(record)) != place.partition()) {
                // Other clients hash keys differently, or send none. This task does not hold the key's state, so the
                // record is published again under its proper key.
                forward(new RawRecord(place.topic(), -1, -1, keyBytes, input.value()));
            } else {
                var keyedEvent = new LateEventConflator.KeyedEvent(key, raw, record, input.timestamp());
                (isReplay ? List.of(keyedEvent) : conflator.admit(keyedEvent, System.currentTimeMillis()))
                        .forEach(this::runStage);
            }
        }
    }

    private void runStage(LateEventConflator.KeyedEvent keyedEvent) {
        StageRunner runner = runners.computeIfAbsent(keyedEvent.key(), this::runnerFor);
        runner.process(keyedEvent.raw(), keyedEvent.record());
        if (stage.coalesces()) {
            unflushed.add(runner);
            return;
        }
        runner.flush().forEach(this::forward);
        if (keyedEvent.record() instanceof Activation) {
            metrics.recordReactionTime(keyedEvent.writtenMs());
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
        ProcessorContext<byte[], RawRecord> open = requireNonNull(context);
        open.forward(new Record<>(raw.key(), raw, open.currentSystemTimeMs()));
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
