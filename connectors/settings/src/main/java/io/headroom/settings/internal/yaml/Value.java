package io.headroom.settings.internal.yaml;

import io.headroom.settings.internal.text.DecimalMark;
import io.headroom.settings.internal.text.Place;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable YAML tree in which every value knows its file and line. Aliases and templates share subtrees, so every
 * value also knows how large it is when expanded.
 */
public sealed interface Value {
    Place place();

    Extent extent();

    /**
     * Whether the value is blank or {@code null}. Such a value leaves its key unset, and removes a value inherited from
     * a template.
     */
    default boolean isNull() {
        return this instanceof Scalar scalar && scalar.text().isEmpty();
    }

    /** Returns the value as one string without locations, so that two values can be compared by content. */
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
     * A string or a number.
     *
     * @param mayBeDecimals whether it may be the digits after a decimal comma, like the 5 in {@code [0,5]}, which YAML
     *     parses as a separate item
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

    /** A value in a mapping, with the location of its key. */
    record Entry(Place place, Value value) {}

    /** Keys and their values, in file order. */
    record Mapping(Place place, Map<String, Entry> entries, Extent extent) implements Value {
        /** Wraps the map without copying it, so the caller must not change it afterwards. */
        public static Mapping of(Place place, Map<String, Entry> entries) {
            return new Mapping(
                    place, Collections.unmodifiableMap(entries), Extent.around(place, entries.values(), Entry::value));
        }

        public static Mapping empty(Place place) {
            return of(place, Map.of());
        }

        /** Returns the value, or null if the key is absent or unset. */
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
