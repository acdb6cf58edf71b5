package io.headroom.engine.internal.stage;

import io.headroom.schemas.Topic;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;

/** A stage whose keys start from a snapshot of their state that was taken in another host. */
public record SeededStage(Stage stage, Map<String, Map<String, byte[]>> rowsByKey) implements Stage {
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
        if (state.flag("seeded").updateAndDetectRise(true)) {
            state.putAll(rowsByKey.getOrDefault(key, Map.of()));
        }
        return stage.open(key, state);
    }
}
