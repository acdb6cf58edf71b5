package io.headroom.engine.internal.bus;

import static java.util.Objects.requireNonNull;

import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.SeededStage;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.schemas.Topic;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;

/**
 * Calls the stages directly, for a backtest. For speed nothing is encoded or stored, and a stage's failure is thrown
 * rather than turned into a dead letter.
 */
public final class InMemoryBus implements Bus {
    private record Subscriber(Stage stage, Map<String, Stage.Handler> handlers, Map<String, KeyedState> memories) {
        Stage.Handler open(String key) {
            return stage.open(key, memories.computeIfAbsent(key, unused -> KeyedState.inMemory()));
        }
    }

    private final Map<Topic, List<Subscriber>> subscribers = new EnumMap<>(Topic.class);
    private final Map<String, Subscriber> byName = new HashMap<>();

    public InMemoryBus(List<Stage> stages) {
        for (Stage stage : stages) {
            var subscriber = new Subscriber(stage, new HashMap<>(), new HashMap<>());
            byName.put(stage.name(), subscriber);
            stage.inputs()
                    .forEach(topic -> subscribers
                            .computeIfAbsent(topic, unused -> new ArrayList<>())
                            .add(subscriber));
        }
    }

    @Override
    public List<SpecificRecord> exchange(List<? extends SpecificRecord> records) {
        List<SpecificRecord> log = new ArrayList<>(records);
        Set<Stage.Handler> unflushed = new LinkedHashSet<>();
        for (int next = 0; next < log.size(); next++) {
            SpecificRecord record = log.get(next);
            for (Subscriber subscriber : subscribers.getOrDefault(Topic.of(record), List.of())) {
                for (String key : subscriber.stage.route(record)) {
                    Stage.Handler handler = subscriber.handlers.computeIfAbsent(key, subscriber::open);
                    handler.process(record, log::add);
                    if (subscriber.stage.coalesces()) {
                        unflushed.add(handler);
                    }
                }
            }
            if (next == log.size() - 1 && !unflushed.isEmpty()) {
                // Keys share no state, so they are flushed in parallel. Their output keeps the order of the keys.
                List.copyOf(unflushed).parallelStream()
                        .map(InMemoryBus::flushed)
                        .toList()
                        .forEach(log::addAll);
                unflushed.clear();
            }
        }
        return log.subList(records.size(), log.size());
    }

    @Override
    public List<SpecificRecord> drain() {
        return List.of();
    }

    /** The stage with a snapshot of its state on this bus, so that another host can go on from here. */
    public Stage seededWithState(Stage stage) {
        Map<String, Map<String, byte[]>> rows = new HashMap<>();
        requireNonNull(byName.get(stage.name())).memories.forEach((key, state) -> rows.put(key, state.snapshot()));
        return new SeededStage(stage, rows);
    }

    private static List<SpecificRecord> flushed(Stage.Handler handler) {
        List<SpecificRecord> sent = new ArrayList<>();
        handler.flush(sent::add);
        return sent;
    }
}
