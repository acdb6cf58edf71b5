package io.headroom.settings.internal.yaml;

import io.headroom.settings.internal.text.InputLocation;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Reads a list whose items must each have a different id, name or date. */
public final class UniqueItems {
    private UniqueItems() {}

    /** Returns the items by key, in file order, and refuses a key that occurs twice. */
    public static <K, T> Map<K, T> read(List<YamlField> items, Function<YamlField, T> reader, Function<T, K> keyOf) {
        Map<K, T> read = new LinkedHashMap<>();
        Map<K, InputLocation> places = new HashMap<>();
        for (YamlField item : items) {
            T value = reader.apply(item);
            K key = keyOf.apply(value);
            InputLocation earlier = places.put(key, item.value().location());
            if (earlier != null) {
                throw item.error("has '" + key + "' twice; the first is at " + earlier);
            }
            read.put(key, value);
        }
        return read;
    }
}
