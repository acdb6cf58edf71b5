package io.headroom.cli.internal.live;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.scada.internal.bridge.BridgeSettings;
import io.headroom.scada.internal.bridge.LiveBridge;
import io.headroom.settings.internal.config.RunConfig;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Watches a live run's files for changes. It reports a changed fleet, and reloads the bridge when the fleet or the
 * configuration file has changed.
 */
final class Revisions {
    private final RunConfig config;
    private final Consumer<String> tell;
    private Roster roster;
    private long savedMs;
    private Optional<String> fleetFault = Optional.empty();
    private Optional<String> bridgeFault = Optional.empty();
    private long bridgeSavedMs;
    private volatile boolean isRefused;

    Revisions(RunConfig config, Consumer<String> tell) {
        this.config = config;
        this.tell = tell;
        roster = config.roster();
        savedMs = config.file().toFile().lastModified();
        bridgeSavedMs = savedMs;
    }

    /** Whether the latest version of the fleet or of the bridge's settings was refused, so an older one is in force. */
    boolean isRefused() {
        return isRefused;
    }

    /** Checks the files once. Call this about every second. */
    void look(@Nullable LiveBridge bridge) {
        Roster now = config.roster();
        boolean isNewFleet = !now.equals(roster);
        roster = now;
        if (isNewFleet) {
            tell.accept("The fleet has changed, and has %,d assets."
                    .formatted(now.fleet().assets().size()));
        }
        fleetFault = told(fleetFault, config.fleet().refusal(), "The changed fleet is not in force: ");
        long before = savedMs;
        savedMs = config.file().toFile().lastModified();
        // The file is read only when two polls have seen the same modification time, so that it is not half saved.
        if (bridge != null && (isNewFleet || (savedMs == before && savedMs != bridgeSavedMs))) {
            bridgeSavedMs = savedMs;
            bridgeFault = told(bridgeFault, revise(bridge), "The bridge goes on as it was: ");
        }
        isRefused = fleetFault.isPresent() || bridgeFault.isPresent();
    }

    private Optional<String> revise(LiveBridge bridge) {
        try {
            bridge.revise(BridgeSettings.read(config));
            return Optional.empty();
        } catch (BadInputException e) {
            return Optional.ofNullable(e.getMessage());
        }
    }

    private Optional<String> told(Optional<String> before, Optional<String> now, String words) {
        now.filter(fault -> !now.equals(before)).ifPresent(fault -> tell.accept(words + fault));
        return now;
    }
}
