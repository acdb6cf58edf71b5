package io.headroom.cli.internal.live;

import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.settings.internal.text.Names;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** The roles of a live run, in the order in which they start. They communicate only through the topics. */
public enum Role {
    /** Starts first, so that the plants are protected even if another role fails to start. */
    BRIDGE,
    /** The embedded broker, which runs only if the configuration names no external Kafka. */
    BROKER,
    DESK,
    FEEDS,
    JOBS,
    WORKER,
    CLOCK;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public static Role named(String label) {
        return Arrays.stream(values())
                .filter(role -> role.label().equalsIgnoreCase(label.strip()))
                .findFirst()
                .orElseThrow(() -> new BadInputException("--role: "
                        + Names.unknown(
                                "role",
                                label,
                                Arrays.stream(values()).map(Role::label).toList())));
    }

    /** The roles that a process takes without {@code --role}: all that the configuration provides for. */
    public static Set<Role> allOf(RunConfig config) {
        Set<Role> roles = EnumSet.allOf(Role.class);
        if (config.brokerPort().isEmpty()) {
            roles.remove(BROKER);
        }
        if (config.bridge().isEmpty()) {
            roles.remove(BRIDGE);
        }
        if (config.feeds().isEmpty()) {
            roles.remove(FEEDS);
        }
        return roles;
    }
}
