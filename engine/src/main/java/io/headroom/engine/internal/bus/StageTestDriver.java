package io.headroom.engine.internal.bus;

import io.headroom.engine.internal.stage.HeapStateStore;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageRouting;
import io.headroom.engine.internal.stage.StageRunner;
import io.headroom.schemas.Topic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;

/**
 * Runs stages in a test as a live host does, but without a broker. Every record is encoded and decoded, every change
 * to the state is stored, and a failure becomes a dead letter. What one stage sends goes on to the others.
 *
 * <pre>{@code
 * @ParameterizedTest
 * @EnumSource
 * void aSetpointIsAnswered(StageTestDriver.Mode mode) {
 *     var driver = new StageTestDriver(mode, List.of(stage));
 *     assertThat(driver.send(setpoint)).contains(command);
 * }
 * }</pre>
 */
public final class StageTestDriver implements Bus {
    /** How handlers live between records. A stage must behave the same in both modes. */
    public enum Mode {
        /** Each key's handler stays open, as it does while a host runs undisturbed. */
        KEPT_OPEN,
        /** Each key's handler is opened again from the stored bytes after every record, as it is after a restart. */
        REOPENED
    }

    private record StageKey(String stage, String key) {}

    private final Mode mode;
    private final List<Stage> stages;
    private final Map<StageKey, HeapStateStore> stores = new HashMap<>();
    private final Map<StageKey, StageRunner> runners = new HashMap<>();

    public StageTestDriver(Mode mode, List<? extends Stage> stages) {
        this.mode = mode;
        this.stages = List.copyOf(stages);
    }

    /** Sends the records, and returns everything that the stages sent in answer, dead letters included. */
    public List<SpecificRecord> send(SpecificRecord... records) {
        return exchange(List.of(records));
    }

    @Override
    public List<SpecificRecord> exchange(List<? extends SpecificRecord> records) {
        return sendRaw(records.stream().map(record -> RawRecord.of(record)).toList());
    }

    /** As {@link #send}, for bytes that need not be readable. */
    public List<SpecificRecord> sendRaw(List<RawRecord> records) {
        List<RawRecord> log = new ArrayList<>(records);
        Set<StageRunner> unflushed = new LinkedHashSet<>();
        for (int next = 0; next < log.size(); next++) {
            deliver(log.get(next), log, unflushed);
            if (next == log.size() - 1) {
                unflushed.forEach(runner -> flush(runner, log));
                unflushed.clear();
            }
        }
        return log.stream().skip(records.size()).map(RawRecord::decode).toList();
    }

    @Override
    public List<SpecificRecord> drain() {
        return List.of();
    }

    /** The rows that are stored for one key of a stage, by their stored names. */
    public NavigableMap<String, byte[]> storedRows(String stageName, String key) {
        NavigableMap<String, byte[]> rows = new TreeMap<>();
        storeOf(new StageKey(stageName, key)).forEach(rows::put);
        return rows;
    }

    private void deliver(RawRecord raw, List<RawRecord> log, Set<StageRunner> unflushed) {
        Topic topic = Topic.named(raw.topic()).orElseThrow();
        for (Stage stage : stages) {
            if (stage.inputs().contains(topic)) {
                StageRouting.route(
                        stage,
                        raw,
                        (key, record) -> {
                            StageRunner runner = runners.computeIfAbsent(
                                    new StageKey(stage.name(), key),
                                    id -> new StageRunner(stage, key, storeOf(id), false));
                            runner.process(raw, record);
                            if (stage.coalesces()) {
                                reopenIfAsked(runner);
                                unflushed.add(runner);
                            } else {
                                flush(runner, log);
                            }
                        },
                        log::add);
            }
        }
    }

    private void flush(StageRunner runner, List<RawRecord> log) {
        log.addAll(runner.flush());
        reopenIfAsked(runner);
    }

    private void reopenIfAsked(StageRunner runner) {
        if (mode == Mode.REOPENED) {
            runner.reopen();
        }
    }

    private HeapStateStore storeOf(StageKey id) {
        return stores.computeIfAbsent(id, unused -> new HeapStateStore());
    }
}
