package io.headroom.scada.internal.protocol;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import io.headroom.settings.internal.yaml.YamlValue;
import java.util.function.Function;

/**
 * A named value that a bridge reads from or writes to a device.
 *
 * @param mapEntry the tag's entry in the tag map, which each protocol parses in its own way
 * @param min the lowest value that the device must be able to hold for this tag
 * @param max the highest such value
 */
public record Tag(String name, Use use, YamlField mapEntry, double min, double max) {
    /** The tag in which a bridge claims the device. */
    public static final String OWNER = "owner";

    /** The tag that changes while the owner steers, and is zero once the owner has released the device. */
    public static final String HEARTBEAT = "heartbeat";

    /** How the bridge uses a tag. An event tag is read too, but its changes should not wait for the next poll. */
    public enum Use {
        READ,
        EVENT,
        WRITE
    }

    BadInputException error(String cause) {
        return mapEntry.value().location().error("tag " + name + ": " + cause);
    }

    /** Returns the tag's entry as a section. A bare value is short for the first of the keys. */
    YamlSection section(String... keys) {
        YamlValue yamlValue = mapEntry.value() instanceof YamlValue.Scalar
                ? YamlValue.Mapping.empty(mapEntry.value().location()).with(keys[0], mapEntry.value())
                : mapEntry.value();
        return new YamlField("tag " + name, yamlValue).section(keys);
    }

    /** Parses the tag's entry, and makes sure that any error in it names the tag. */
    <T> T parse(Function<YamlSection, T> reader, String... keys) {
        try {
            return reader.apply(section(keys));
        } catch (BadInputException e) {
            String message = requireNonNull(e.getMessage());
            throw message.contains("tag " + name) ? e : new BadInputException(message + " (tag " + name + ")", e);
        }
    }
}
