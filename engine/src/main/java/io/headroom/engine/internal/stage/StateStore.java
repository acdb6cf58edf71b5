package io.headroom.engine.internal.stage;

import java.util.function.BiConsumer;

/** The rows in which a host stores the state of one key: Flink's keyed state, or part of a Kafka Streams store. */
public interface StateStore {
    void forEach(BiConsumer<String, byte[]> entry);

    void put(String name, byte[] bytes);

    void remove(String name);
}
