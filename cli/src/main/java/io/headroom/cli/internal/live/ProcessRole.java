package io.headroom.cli.internal.live;

import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.settings.internal.text.InputNames;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** The roles of a live run, in the order in which they start. They communicate only through the topics. */
public enum ProcessRole {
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

    public static ProcessRole named(String label) {
        return Arrays.stream(values())
                .filter(processRole -> processRole.label().equalsIgnoreCase(label.strip()))
                .findFirst()
                .orElseThrow(() -> new BadInputException("--role: "
                        + InputNames.describeUnknown(
                                "role",
                                label,
                                Arrays.stream(values()).map(ProcessRole::label).toList())));
    }

    /** The roles that a process takes without {@code --role}: all that the configuration provides for. */
    public static Set<ProcessRole> defaultsFor(RunConfig config) {
        Set<ProcessRole> roles = EnumSet.allOf(ProcessRole.class);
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
