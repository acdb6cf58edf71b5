package io.headroom.scada.internal.protocol;

import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Creates the endpoints of one bridge from its configuration, and refuses two that would write to the same address. */
public final class EndpointFactory {
    public static final List<String> PROTOCOLS = List.of("modbus", "opcua", "mqtt");

    static final Duration TIMEOUT = Duration.ofSeconds(3);

    private final Path folder;
    private final Map<String, String> writersByAddress = new HashMap<>();
    private final Map<List<String>, OpcUaSession> sessions = new HashMap<>();

    /** Relative paths in the configuration are resolved against the folder. */
    public EndpointFactory(Path folder) {
        this.folder = folder;
    }

    public DeviceEndpoint create(String id, YamlSection device, List<Tag> tags) {
        String protocol = device.oneOf(PROTOCOLS.toArray(String[]::new));
        YamlField settings = device.get(protocol);
        DeviceEndpoint endpoint = switch (protocol) {
            case "modbus" -> new ModbusEndpoint(settings, tags);
            case "opcua" -> new OpcUaEndpoint(settings, tags, folder, sessions);
            default -> new MqttEndpoint(settings, tags, folder);
        };
        endpoint.writtenAddresses().forEach((place, tag) -> {
            String other = writersByAddress.putIfAbsent(place, id);
            if (other != null) {
                throw device.error(
                        "tag %s of %s would write to %s, as %s does".formatted(tag.name(), id, place, other));
            }
        });
        return endpoint;
    }

    /** Wraps a library's exception, with the message of its root cause, which is the one that says what happened. */
    static IOException asIoException(Exception cause) {
        if (cause instanceof InterruptedException) {
            Thread.currentThread().interrupt();
        }
        Throwable root = cause;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return new IOException(
                Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName()), cause);
    }

    /** Reserves an address for a tag, and throws if another tag already has it. */
    static void reserveAddress(Map<String, Tag> taken, String place, Tag tag) {
        Tag other = taken.putIfAbsent(place, tag);
        if (other != null) {
            throw tag.error(place + " is also that of tag " + other.name());
        }
    }
}
