package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.fleet.Fleet;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.settings.internal.text.Checksums;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Supplies the fleet from its file, and reloads it when that file or one of its CSV tables changes. If the changed
 * files have a mistake, the last valid fleet stays in force.
 */
public final class WatchedFleet implements FleetSource {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(WatchedFleet.class);
    private static final long CHECK_INTERVAL_NANOS = Duration.ofSeconds(2).toNanos();

    /**
     * One instance for each file in this JVM. Flink deserialises a copy for each operator; sharing one instance instead
     * makes all operators switch to a new fleet together.
     */
    private static final Map<String, WatchedFleet> INSTANCES = new ConcurrentHashMap<>();

    private final String file;
    private final AtomicBoolean isChecking = new AtomicBoolean();
    private volatile FleetIndex fleet;
    private volatile List<String> files = List.of();
    private volatile @Nullable String refusal;
    private volatile long checkedNanos = System.nanoTime();
    private long lastSeenChecksum;
    private long lastLoadedChecksum;

    private WatchedFleet(Path file) {
        this.file = file.toAbsolutePath().toString();
        fleet = read();
        lastSeenChecksum = fleet.edition();
        lastLoadedChecksum = lastSeenChecksum;
    }

    /** Loads the fleet, and throws if this first version of the file has a mistake. */
    public static WatchedFleet open(Path file) {
        var fleet = new WatchedFleet(file);
        INSTANCES.put(fleet.file, fleet);
        return fleet;
    }

    @Override
    public FleetIndex get() {
        if (Math.abs(System.nanoTime() - checkedNanos) > CHECK_INTERVAL_NANOS
                && isChecking.compareAndSet(false, true)) {
            // Reload in the background: a large fleet takes seconds to read, and the caller may be answering an aFRR
            // setpoint.
            var checker = new Thread(this::checkForChanges, "fleet file");
            checker.setDaemon(true);
            checker.start();
        }
        return fleet;
    }

    /** Returns why the current files were refused, or empty if they are in force. */
    public Optional<String> refusal() {
        return Optional.ofNullable(refusal);
    }

    private void checkForChanges() {
        try {
            long checksum = checksum();
            // Reload only when two checks in a row find the same checksum, so that a half-saved file is not read.
            if (checksum == lastSeenChecksum && checksum != lastLoadedChecksum) {
                reload(checksum);
            }
            lastSeenChecksum = checksum;
        } finally {
            checkedNanos = System.nanoTime();
            isChecking.set(false);
        }
    }

    private void reload(long checksum) {
        try {
            FleetIndex next = read();
            fleet = next.edition() == fleet.edition() ? fleet : next;
            lastLoadedChecksum = next.edition();
            refusal = null;
        } catch (RuntimeException e) {
            lastLoadedChecksum = checksum;
            refusal = Objects.requireNonNullElse(e.getMessage(), e.toString());
            LOG.error("the changed fleet file has a mistake, and is not in force: {}", refusal);
        }
    }

    private FleetIndex read() {
        Map<String, Long> checksums = new LinkedHashMap<>(Map.of(file, Checksums.of(Path.of(file))));
        try {
            // Take each checksum before reading the file, so that the next check notices a change made during the read.
            Fleet fleet = FleetFile.read(
                    Path.of(file),
                    Map.of(),
                    table -> checksums.computeIfAbsent(table.toString(), unused -> Checksums.of(table)));
            return new FleetIndex(fleet, Checksums.combine(checksums.values().stream()));
        } finally {
            files = List.copyOf(checksums.keySet());
        }
    }

    private long checksum() {
        return Checksums.of(files.stream().map(Path::of));
    }

    private Object readResolve() {
        return INSTANCES.computeIfAbsent(file, unused -> {
            // A recovering job still carries the fleet that it was submitted with, so check the files at once.
            isChecking.set(false);
            long checksum = checksum();
            if (checksum != fleet.edition()) {
                reload(checksum);
            }
            return this;
        });
    }
}
