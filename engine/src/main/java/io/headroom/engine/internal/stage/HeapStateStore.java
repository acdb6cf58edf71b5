package io.headroom.engine.internal.stage;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;

/** A state store on the heap, for running a stage outside Flink and Kafka Streams. */
public final class HeapStateStore implements StateStore {
    private final Map<String, byte[]> rows = new HashMap<>();

    @Override
    public void forEach(BiConsumer<String, byte[]> entry) {
        rows.forEach(entry);
    }

    @Override
    public void put(String name, byte[] bytes) {
        rows.put(name, bytes);
    }

    @Override
    public void remove(String name) {
        rows.remove(name);
    }
}
