package io.headroom.connectors.internal.yaml;

import io.headroom.connectors.internal.text.DecimalMark;
import io.headroom.connectors.internal.text.Place;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a YAML file says, with the place of every part. Parts are shared, so each knows its size when written out. */
public sealed interface Value {
    Place place();

    Extent extent();

    /** Whether it is blank or {@code null}, which leaves a key unset and removes what a template gave it. */
    default boolean isNull() {
        return this instanceof Scalar scalar && scalar.text().isEmpty();
    }

    /** What it says, wherever that stands. */
    default String content() {
        if (this instanceof Mapping mapping) {
            return mapping.entries().entrySet().stream()
                    .map(entry ->
                            entry.getKey() + ":" + entry.getValue().value().content())
                    .collect(Collectors.joining(",", "{", "}"));
        }
        return this instanceof Sequence list
                ? list.items().stream().map(Value::content).collect(Collectors.joining(",", "[", "]"))
                : ((Scalar) this).text();
    }

    /**
     * A text or a number.
     *
     * @param mayBeDecimals whether it is like the 5 in {@code [0,5]}, which YAML takes for an item of its own
     */
    record Scalar(Place place, String text, DecimalMark mark, boolean mayBeDecimals) implements Value {
        public static Scalar of(Place place, String text) {
            return new Scalar(place, text, DecimalMark.POINT_BY_DEFAULT, false);
        }

        @Override
        public Extent extent() {
            return text.startsWith("$") ? Extent.PARAMETER : Extent.TEXT;
        }
    }

    /** A list. */
    record Sequence(Place place, List<Value> items, Extent extent) implements Value {
        public static Sequence of(Place place, List<? extends Value> items) {
            return new Sequence(place, List.copyOf(items), Extent.around(place, items, item -> item));
        }
    }

    /** A value, and the place of its key. */
    record Entry(Place place, Value value) {}

    /** Keys and their values, in the order written. */
    record Mapping(Place place, Map<String, Entry> entries, Extent extent) implements Value {
        /** Takes over the map. */
        public static Mapping of(Place place, Map<String, Entry> entries) {
            return new Mapping(
                    place, Collections.unmodifiableMap(entries), Extent.around(place, entries.values(), Entry::value));
        }

        public static Mapping empty(Place place) {
            return of(place, Map.of());
        }

        /** Null for a key that is absent or unset. */
        @Nullable
        public Value get(String key) {
            Entry entry = entries.get(key);
            return entry == null || entry.value().isNull() ? null : entry.value();
        }

        public Mapping with(String key, Value value) {
            Map<String, Entry> changed = new LinkedHashMap<>(entries);
            changed.put(key, new Entry(value.place(), value));
            return of(place, changed);
        }

        public Mapping without(String... keys) {
            Map<String, Entry> changed = new LinkedHashMap<>(entries);
            Stream.of(keys).forEach(changed::remove);
            return of(place, changed);
        }

        public Mapping at(Place other) {
            return new Mapping(other, entries, extent);
        }
    }
}
