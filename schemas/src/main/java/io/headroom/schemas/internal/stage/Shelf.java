package io.headroom.schemas.internal.stage;

import java.util.function.BiConsumer;

/** Where a host stores one key's memory: Flink's keyed state, or a Kafka Streams store. */
public interface Shelf {
    void forEach(BiConsumer<String, byte[]> entry);

    void put(String name, byte[] bytes);

    void remove(String name);
}
