package io.headroom.connectors.internal.fleet;

import io.headroom.connectors.internal.fleet.Value.Entry;
import io.headroom.connectors.internal.fleet.Value.Mapping;
import io.headroom.connectors.internal.text.Numbers;
import io.headroom.domain.internal.BadInputException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A mapping whose keys are known to be valid. A getter without a default refuses a key that is unset. */
record Section(String name, Mapping mapping) {
    boolean has(String key) {
        return mapping.get(key) != null;
    }

    Optional<Field> find(String key) {
        return Optional.ofNullable(mapping.get(key)).map(value -> new Field(key, value));
    }

    Field get(String key) {
        return find(key).orElseThrow(() -> error(key, name + ": " + key + " is missing"));
    }

    /** A part that may be left out as a whole. */
    Section section(String key, String... keys) {
        return find(key)
                .orElseGet(() -> new Field(key, Mapping.empty(mapping.place())))
                .section(keys);
    }

    List<Field> items(String key) {
        return find(key).map(Field::items).orElse(List.of());
    }

    String text(String key, String otherwise) {
        return find(key).map(Field::text).orElse(otherwise);
    }

    double number(String key, Range range) {
        return get(key).number(range);
    }

    double number(String key, Range range, double otherwise) {
        return has(key) ? number(key, range) : otherwise;
    }

    int whole(String key, int least, int most, int otherwise) {
        return has(key) ? get(key).whole(least, most) : otherwise;
    }

    boolean flag(String key, boolean otherwise) {
        return has(key) ? get(key).flag() : otherwise;
    }

    /** Which of these alternatives is given, if any. */
    Optional<String> atMostOneOf(String... keys) {
        List<String> given = Stream.of(keys).filter(this::has).toList();
        if (given.size() > 1) {
            throw error(given.get(1), name + ": give " + given.get(0) + " or " + given.get(1) + ", not both");
        }
        return given.stream().findFirst();
    }

    String oneOf(String... keys) {
        return atMostOneOf(keys).orElseThrow(() -> error(name + ": one of " + String.join(", ", keys) + " is needed"));
    }

    BadInputException error(String cause) {
        return mapping.place().error(cause);
    }

    /** An error at the key's line, or at the section's where the key is absent. */
    BadInputException error(String key, String cause) {
        Entry entry = mapping.entries().get(key);
        return entry == null ? error(cause) : entry.value().place().error(cause);
    }

    /** Refuses two settings that are in the wrong order; either may be a default. */
    void requireBelow(String lowKey, double low, String highKey, double high) {
        if (low >= high) {
            throw error(
                    has(lowKey) ? lowKey : highKey,
                    "%s (%s) must be below %s (%s)".formatted(lowKey, Numbers.show(low), highKey, Numbers.show(high)));
        }
    }
}
