package io.headroom.scada.internal.link;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Section;
import io.headroom.settings.internal.yaml.Value;
import java.util.function.Function;

/**
 * A named value that a bridge reads from or writes to a device.
 *
 * @param place the tag's entry in the tag map, which each protocol parses in its own way
 * @param least the lowest value that the device must be able to hold for this tag
 * @param most the highest such value
 */
public record Tag(String name, Use use, Field place, double least, double most) {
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
        return place.value().place().error("tag " + name + ": " + cause);
    }

    /** Returns the tag's entry as a section. A bare value is short for the first of the keys. */
    Section section(String... keys) {
        Value value = place.value() instanceof Value.Scalar
                ? Value.Mapping.empty(place.value().place()).with(keys[0], place.value())
                : place.value();
        return new Field("tag " + name, value).section(keys);
    }

    /** Parses the tag's entry, and makes sure that any error in it names the tag. */
    <T> T read(Function<Section, T> reader, String... keys) {
        try {
            return reader.apply(section(keys));
        } catch (BadInputException e) {
            String message = requireNonNull(e.getMessage());
            throw message.contains("tag " + name) ? e : new BadInputException(message + " (tag " + name + ")", e);
        }
    }
}
