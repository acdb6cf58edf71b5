package io.headroom.cli.internal.live;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.FleetIndex;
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
final class ConfigReloader {
    private final RunConfig config;
    private final Consumer<String> log;
    private FleetIndex fleet;
    private long modifiedMs;
    private Optional<String> fleetFault = Optional.empty();
    private Optional<String> bridgeFault = Optional.empty();
    private long bridgeLoadedMs;
    private volatile boolean isRefused;

    ConfigReloader(RunConfig config, Consumer<String> log) {
        this.config = config;
        this.log = log;
        fleet = config.fleetIndex();
        modifiedMs = config.file().toFile().lastModified();
        bridgeLoadedMs = modifiedMs;
    }

    /** Whether the latest version of the fleet or of the bridge's settings was refused, so an older one is in force. */
    boolean isRefused() {
        return isRefused;
    }

    /** Checks the files once. Call this about every second. */
    void poll(@Nullable LiveBridge bridge) {
        FleetIndex now = config.fleetIndex();
        boolean isNewFleet = !now.equals(fleet);
        fleet = now;
        if (isNewFleet) {
            log.accept("The fleet has changed, and now has %,d assets."
                    .formatted(now.definition().assets().size()));
        }
        fleetFault = logIfNew(fleetFault, config.fleetSource().refusal(), "The changed fleet is not in force: ");
        long before = modifiedMs;
        modifiedMs = config.file().toFile().lastModified();
        // The file is read only when two polls have seen the same modification time, so that it is not half saved.
        if (bridge != null && (isNewFleet || (modifiedMs == before && modifiedMs != bridgeLoadedMs))) {
            bridgeLoadedMs = modifiedMs;
            bridgeFault = logIfNew(bridgeFault, reloadBridge(bridge), "The bridge keeps its previous settings: ");
        }
        isRefused = fleetFault.isPresent() || bridgeFault.isPresent();
    }

    private Optional<String> reloadBridge(LiveBridge bridge) {
        try {
            bridge.reconfigure(BridgeSettings.read(config));
            return Optional.empty();
        } catch (BadInputException e) {
            return Optional.ofNullable(e.getMessage());
        }
    }

    private Optional<String> logIfNew(Optional<String> before, Optional<String> now, String prefix) {
        now.filter(fault -> !now.equals(before)).ifPresent(fault -> log.accept(prefix + fault));
        return now;
    }
}
