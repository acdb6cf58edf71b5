package io.headroom.connectors.internal.fleet;

import io.headroom.connectors.internal.text.Checksums;
import io.headroom.domain.internal.fleet.Fleet;
import io.headroom.domain.internal.fleet.LiveRoster;
import io.headroom.domain.internal.fleet.Roster;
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

/** A fleet file that is read again when it, or one of its tables, has changed. A version with a fault is set aside. */
public final class WatchedFleet implements LiveRoster {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(WatchedFleet.class);
    private static final long LOOK_EVERY_NANOS = Duration.ofSeconds(2).toNanos();

    /** Flink gives each operator a copy. One for each JVM makes them all change together. */
    private static final Map<String, WatchedFleet> OPEN = new ConcurrentHashMap<>();

    private final String file;
    private final AtomicBoolean isLooking = new AtomicBoolean();
    private volatile Roster roster;
    private volatile List<String> files = List.of();
    private volatile @Nullable String refusal;
    private volatile long lookedNanos = System.nanoTime();
    private long seen;
    private long tried;

    private WatchedFleet(Path file) {
        this.file = file.toAbsolutePath().toString();
        roster = read();
        seen = roster.edition();
        tried = seen;
    }

    /** It throws if this first version has a fault. */
    public static WatchedFleet open(Path file) {
        var fleet = new WatchedFleet(file);
        OPEN.put(fleet.file, fleet);
        return fleet;
    }

    @Override
    public Roster get() {
        if (Math.abs(System.nanoTime() - lookedNanos) > LOOK_EVERY_NANOS && isLooking.compareAndSet(false, true)) {
            // A large fleet takes seconds to read, and the caller may be answering a setpoint.
            var looker = new Thread(this::look, "fleet file");
            looker.setDaemon(true);
            looker.start();
        }
        return roster;
    }

    /** Why the files as they are now are not in force. */
    public Optional<String> refusal() {
        return Optional.ofNullable(refusal);
    }

    private void look() {
        try {
            long digest = digest();
            // Two equal looks show that nobody is halfway through saving.
            if (digest == seen && digest != tried) {
                adopt(digest);
            }
            seen = digest;
        } finally {
            lookedNanos = System.nanoTime();
            isLooking.set(false);
        }
    }

    private void adopt(long digest) {
        try {
            Roster next = read();
            roster = next.edition() == roster.edition() ? roster : next;
            tried = next.edition();
            refusal = null;
        } catch (RuntimeException e) {
            tried = digest;
            refusal = Objects.requireNonNullElse(e.getMessage(), e.toString());
            LOG.error("the changed fleet is not in force: {}", refusal);
        }
    }

    private Roster read() {
        Map<String, Long> digests = new LinkedHashMap<>(Map.of(file, Checksums.of(Path.of(file))));
        try {
            // Each is digested before it is read, so that a change during the reading shows at the next look.
            Fleet fleet = FleetFile.read(
                    Path.of(file),
                    Map.of(),
                    table -> digests.computeIfAbsent(table.toString(), unused -> Checksums.of(table)));
            return new Roster(fleet, Checksums.combined(digests.values().stream()));
        } finally {
            files = List.copyOf(digests.keySet());
        }
    }

    private long digest() {
        return Checksums.of(files.stream().map(Path::of));
    }

    private Object readResolve() {
        return OPEN.computeIfAbsent(file, unused -> {
            // A job that recovers still carries the fleet that it was submitted with.
            isLooking.set(false);
            long digest = digest();
            if (digest != roster.edition()) {
                adopt(digest);
            }
            return this;
        });
    }
}
