package io.headroom.cli.internal.live;

import io.headroom.connectors.internal.config.RunConfig;
import io.headroom.connectors.internal.text.Names;
import io.headroom.domain.internal.BadInputException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** The parts that a live run is made of, in the order in which they start. They meet only on the topics. */
public enum Role {
    /** First, so that plants are protected whatever else fails to start. */
    BRIDGE,
    /** The embedded broker; only without a Kafka of the user's own. */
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

    /** Those that a process takes on unless it is told otherwise. */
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
