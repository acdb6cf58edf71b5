package io.headroom.settings.internal.yaml;

import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.yaml.YamlValue.Entry;
import io.headroom.settings.internal.yaml.YamlValue.Mapping;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A YAML mapping whose keys have been checked, with typed getters. A getter without a default value refuses a key that
 * is unset.
 */
public record YamlSection(String name, Mapping mapping) {
    public boolean has(String key) {
        return mapping.get(key) != null;
    }

    public Optional<YamlField> find(String key) {
        return Optional.ofNullable(mapping.get(key)).map(value -> new YamlField(key, value));
    }

    public YamlField get(String key) {
        return find(key).orElseThrow(() -> error(key, name + ": " + key + " is missing"));
    }

    /** Returns a nested section that allows only {@code keys}. If it is absent, the result is an empty section. */
    public YamlSection section(String key, String... keys) {
        return find(key)
                .orElseGet(() -> new YamlField(key, Mapping.empty(mapping.location())))
                .section(keys);
    }

    public List<YamlField> items(String key) {
        return find(key).map(YamlField::items).orElse(List.of());
    }

    public String text(String key, String defaultValue) {
        return find(key).map(YamlField::text).orElse(defaultValue);
    }

    public double number(String key, NumberRange range) {
        return get(key).number(range);
    }

    public double number(String key, NumberRange range, double defaultValue) {
        return has(key) ? number(key, range) : defaultValue;
    }

    public int integer(String key, int min, int max, int defaultValue) {
        return has(key) ? get(key).integer(min, max) : defaultValue;
    }

    public boolean flag(String key, boolean defaultValue) {
        return has(key) ? get(key).flag() : defaultValue;
    }

    /** Returns which of these alternative keys is given, if any, and refuses more than one. */
    public Optional<String> atMostOneOf(String... keys) {
        List<String> given = Stream.of(keys).filter(this::has).toList();
        if (given.size() > 1) {
            throw error(given.get(1), name + ": give " + given.get(0) + " or " + given.get(1) + ", not both");
        }
        return given.stream().findFirst();
    }

    /** Returns which of these alternative keys is given, and refuses none or more than one. */
    public String oneOf(String... keys) {
        return atMostOneOf(keys).orElseThrow(() -> error(name + ": one of " + String.join(", ", keys) + " is needed"));
    }

    public BadInputException error(String cause) {
        return mapping.location().error(cause);
    }

    /** Creates an error at the key's line or, if the key is absent, at the section's line. */
    public BadInputException error(String key, String cause) {
        Entry entry = mapping.entries().get(key);
        return entry == null ? error(cause) : entry.value().location().error(cause);
    }

    /** Refuses {@code low} unless it is below {@code high}. Either value may be a default that is not in the file. */
    public void requireBelow(String lowKey, double low, String highKey, double high) {
        if (low >= high) {
            throw error(
                    has(lowKey) ? lowKey : highKey,
                    "%s (%s) must be below %s (%s)"
                            .formatted(lowKey, Numbers.format(low), highKey, Numbers.format(high)));
        }
    }
}
