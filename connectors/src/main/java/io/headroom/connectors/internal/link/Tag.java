package io.headroom.connectors.internal.link;

import static java.util.Objects.requireNonNull;

import io.headroom.connectors.internal.yaml.Field;
import io.headroom.connectors.internal.yaml.Section;
import io.headroom.connectors.internal.yaml.Value;
import io.headroom.domain.internal.BadInputException;
import java.util.function.Function;

/**
 * A value that a bridge exchanges with a device.
 *
 * @param place where the device has it, for the protocol to read
 * @param least with {@code most}, the values that its place must be able to hold
 */
public record Tag(String name, Use use, Field place, double least, double most) {
    /** The bridge's claim on the device. */
    public static final String OWNER = "owner";

    /** It changes while the owner steers, and is zero once it has let go. */
    public static final String HEARTBEAT = "heartbeat";

    /** An event is read too, but its change should not wait for the next poll. */
    public enum Use {
        READ,
        EVENT,
        WRITE
    }

    BadInputException error(String cause) {
        return place.value().place().error("tag " + name + ": " + cause);
    }

    /** A single value stands for the first key. */
    Section section(String... keys) {
        Value value = place.value() instanceof Value.Scalar
                ? Value.Mapping.empty(place.value().place()).with(keys[0], place.value())
                : place.value();
        return new Field("tag " + name, value).section(keys);
    }

    /** Makes sure that an error in one of its settings names the tag. */
    <T> T read(Function<Section, T> reader, String... keys) {
        try {
            return reader.apply(section(keys));
        } catch (BadInputException e) {
            String message = requireNonNull(e.getMessage());
            throw message.contains("tag " + name) ? e : new BadInputException(message + " (tag " + name + ")", e);
        }
    }
}
