package io.headroom.settings.internal.yaml;

import io.headroom.settings.internal.text.Place;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Reads a list whose items must each have a different id, name or date. */
public final class Unique {
    private Unique() {}

    /** Returns the items by key, in file order, and refuses a key that occurs twice. */
    public static <K, T> Map<K, T> read(List<Field> items, Function<Field, T> reader, Function<T, K> keyOf) {
        Map<K, T> read = new LinkedHashMap<>();
        Map<K, Place> places = new HashMap<>();
        for (Field item : items) {
            T value = reader.apply(item);
            K key = keyOf.apply(value);
            Place earlier = places.put(key, item.value().place());
            if (earlier != null) {
                throw item.error("has '" + key + "' twice; the first is at " + earlier);
            }
            read.put(key, value);
        }
        return read;
    }
}
