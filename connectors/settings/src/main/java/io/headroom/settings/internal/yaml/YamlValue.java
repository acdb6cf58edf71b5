package io.headroom.settings.internal.yaml;

import io.headroom.settings.internal.text.DecimalMark;
import io.headroom.settings.internal.text.InputLocation;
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
public sealed interface YamlValue {
    InputLocation location();

    ExpandedSize expandedSize();

    /**
     * Whether the value is blank or {@code null}. Such a value leaves its key unset, and removes a value inherited from
     * a template.
     */
    default boolean isNull() {
        return this instanceof Scalar scalar && scalar.text().isEmpty();
    }

    /** Returns the value as one string without locations, so that two values can be compared by content. */
    default String contentAsText() {
        if (this instanceof Mapping mapping) {
            return mapping.entries().entrySet().stream()
                    .map(entry ->
                            entry.getKey() + ":" + entry.getValue().value().contentAsText())
                    .collect(Collectors.joining(",", "{", "}"));
        }
        return this instanceof Sequence list
                ? list.items().stream().map(YamlValue::contentAsText).collect(Collectors.joining(",", "[", "]"))
                : ((Scalar) this).text();
    }

    /**
     * A string or a number.
     *
     * @param mayBeDecimals whether it may be the digits after a decimal comma, like the 5 in {@code [0,5]}, which YAML
     *     parses as a separate item
     */
    record Scalar(InputLocation location, String text, DecimalMark mark, boolean mayBeDecimals) implements YamlValue {
        public static Scalar of(InputLocation location, String text) {
            return new Scalar(location, text, DecimalMark.POINT_BY_DEFAULT, false);
        }

        @Override
        public ExpandedSize expandedSize() {
            return text.startsWith("$") ? ExpandedSize.PARAMETER : ExpandedSize.TEXT;
        }
    }

    /** A list. */
    record Sequence(InputLocation location, List<YamlValue> items, ExpandedSize expandedSize) implements YamlValue {
        public static Sequence of(InputLocation location, List<? extends YamlValue> items) {
            return new Sequence(location, List.copyOf(items), ExpandedSize.ofChildren(location, items, item -> item));
        }
    }

    /** A value in a mapping, with the location of its key. */
    record Entry(InputLocation location, YamlValue value) {}

    /** Keys and their values, in file order. */
    record Mapping(InputLocation location, Map<String, Entry> entries, ExpandedSize expandedSize) implements YamlValue {
        /** Wraps the map without copying it, so the caller must not change it afterwards. */
        public static Mapping of(InputLocation location, Map<String, Entry> entries) {
            return new Mapping(
                    location,
                    Collections.unmodifiableMap(entries),
                    ExpandedSize.ofChildren(location, entries.values(), Entry::value));
        }

        public static Mapping empty(InputLocation location) {
            return of(location, Map.of());
        }

        /** Returns the value, or null if the key is absent or unset. */
        @Nullable
        public YamlValue get(String key) {
            Entry entry = entries.get(key);
            return entry == null || entry.value().isNull() ? null : entry.value();
        }

        public Mapping with(String key, YamlValue value) {
            Map<String, Entry> changed = new LinkedHashMap<>(entries);
            changed.put(key, new Entry(value.location(), value));
            return of(location, changed);
        }

        public Mapping without(String... keys) {
            Map<String, Entry> changed = new LinkedHashMap<>(entries);
            Stream.of(keys).forEach(changed::remove);
            return of(location, changed);
        }

        public Mapping withLocation(InputLocation other) {
            return new Mapping(other, entries, expandedSize);
        }
    }
}
