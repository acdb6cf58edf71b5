package io.headroom.cli.scada;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageRouting;
import io.headroom.scada.internal.bridge.LiveBridge;
import io.headroom.schemas.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/**
 * Counts the records that have been sent and that a stage or the bridge has yet to handle, so that a test can wait
 * until the pipeline is idle. A replay learns this from receipts, but hosts only sign those in replay mode, where they
 * do not recover from an outage as they do live.
 */
final class RecordsInFlight implements LiveBridge.TrafficListener, AutoCloseable {
    private static final String BRIDGE = "bridge";

    /** Only a test that fails waits this long. */
    private static final Duration TIMEOUT = Duration.ofMinutes(5);

    /** Flink serializes its stages, so their copies find the counts by id. */
    private static final Map<UUID, RecordsInFlight> BY_ID = new ConcurrentHashMap<>();

    /** A record on its way to one reader. */
    private record Addressed(String reader, Topic topic, long digest) {
        Addressed(String reader, SpecificRecord record) {
            this(reader, Topic.of(record), RawRecord.of(record).digest());
        }
    }

    private final UUID id = UUID.randomUUID();
    private final List<Stage> stages = new ArrayList<>();
    private final Map<Addressed, Integer> unhandled = new HashMap<>();

    RecordsInFlight() {
        BY_ID.put(id, this);
    }

    /** Returns the stages for their host to run, wrapped so that they report what they handle and send. */
    synchronized List<Stage> track(List<Stage> untracked) {
        stages.addAll(untracked);
        return untracked.stream()
                .<Stage>map(stage -> new TrackedStage(stage, id))
                .toList();
    }

    @Override
    public synchronized void onSending(SpecificRecord record) {
        // Decoding may reorder a map, so only the decoded record has the digest of what its readers get.
        SpecificRecord asRead = RawRecord.of(record).decode();
        Topic topic = Topic.of(asRead);
        for (Stage stage : stages) {
            if (stage.inputs().contains(topic)) {
                StageRouting.acceptedKeys(stage, asRead)
                        .forEach(key -> unhandled.merge(new Addressed(stage.name(), asRead), 1, Integer::sum));
            }
        }
        if (LiveBridge.INPUTS.contains(topic)) {
            unhandled.merge(new Addressed(BRIDGE, asRead), 1, Integer::sum);
        }
    }

    @Override
    public void onReceived(SpecificRecord record) {
        onHandled(BRIDGE, record);
    }

    /** Returns once every record is handled, including those that were sent in answer to others. */
    synchronized void awaitNone() throws InterruptedException {
        long untilNanos = System.nanoTime() + TIMEOUT.toNanos();
        while (!unhandled.isEmpty() && untilNanos - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, untilNanos - System.nanoTime());
        }
        assertThat(unhandled).as("records that were never handled").isEmpty();
    }

    @Override
    public void close() {
        BY_ID.remove(id);
    }

    private synchronized void onHandled(String reader, SpecificRecord record) {
        unhandled.computeIfPresent(new Addressed(reader, record), (addressed, count) -> count == 1 ? null : count - 1);
        if (unhandled.isEmpty()) {
            notifyAll();
        }
    }

    private record TrackedStage(Stage stage, UUID id) implements Stage {
        @Override
        public String name() {
            return stage.name();
        }

        @Override
        public Set<Topic> inputs() {
            return stage.inputs();
        }

        @Override
        public List<String> keysOf(SpecificRecord record) {
            return stage.keysOf(record);
        }

        @Override
        public boolean coalesces() {
            return stage.coalesces();
        }

        @Override
        public Handler open(String key, KeyedState state) {
            RecordsInFlight inFlight = requireNonNull(BY_ID.get(id));
            Handler handler = stage.open(key, state);
            List<SpecificRecord> unflushed = new ArrayList<>();
            Consumer<SpecificRecord> count = inFlight::onSending;
            return new Handler() {
                @Override
                public void process(SpecificRecord record, Consumer<SpecificRecord> out) {
                    handler.process(record, count.andThen(out));
                    unflushed.add(record);
                }

                /** Answers are counted before their causes are struck off, so the count is never zero in between. */
                @Override
                public void flush(Consumer<SpecificRecord> out) {
                    handler.flush(count.andThen(out));
                    unflushed.forEach(record -> inFlight.onHandled(stage.name(), record));
                    unflushed.clear();
                }
            };
        }
    }
}
