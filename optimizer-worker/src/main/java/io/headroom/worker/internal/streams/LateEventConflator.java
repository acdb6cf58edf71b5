package io.headroom.worker.internal.streams;

import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.schemas.Activation;
import io.headroom.schemas.Tick;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/**
 * Holds back ticks and setpoints that have waited on their topic until the rest of the backlog is read, and keeps only
 * the newest of each for a key. Acting on every one would bid after gate closure, and switch actuators for setpoints
 * that are over. The newest is held and not dropped, so that a machine with a wrong clock only answers a little later.
 */
final class LateEventConflator {
    private static final long LATE_MS = 5_000;
    private static final long QUIET_NANOS = Duration.ofMillis(300).toNanos();
    private static final long MAX_HOLD_NANOS = Duration.ofSeconds(10).toNanos();

    /** A record that has been routed to one key. */
    record KeyedEvent(String key, RawRecord raw, SpecificRecord record, long writtenMs) {}

    private final Map<String, KeyedEvent> ticks = new HashMap<>();
    private final Map<String, KeyedEvent> setpoints = new HashMap<>();
    private long lastLateAtNanos;
    private long heldSinceNanos;

    /** Returns the events to handle now, in order. A late tick or setpoint is held back. */
    List<KeyedEvent> admit(KeyedEvent event, long nowMs) {
        boolean isLate = nowMs - event.writtenMs > LATE_MS;
        Map<String, KeyedEvent> held =
                event.record instanceof Tick ? ticks : event.record instanceof Activation ? setpoints : null;
        if (isLate) {
            lastLateAtNanos = System.nanoTime();
            heldSinceNanos = ticks.isEmpty() && setpoints.isEmpty() ? lastLateAtNanos : heldSinceNanos;
        }
        if (held == null) {
            return List.of(event);
        }
        held.put(event.key, event);
        return isLate ? List.of() : release(event.key);
    }

    /** Returns the held events once late records have stopped coming, or once they have been held too long. */
    List<KeyedEvent> releaseIfCaughtUp() {
        long nanos = System.nanoTime();
        if (nanos - lastLateAtNanos < QUIET_NANOS && nanos - heldSinceNanos < MAX_HOLD_NANOS) {
            return List.of();
        }
        return Stream.concat(ticks.keySet().stream(), setpoints.keySet().stream()).distinct().toList().stream()
                .flatMap(key -> release(key).stream())
                .toList();
    }

    /** The tick goes first, since a setpoint is validated against the time of the last tick. */
    private List<KeyedEvent> release(String key) {
        return Stream.of(ticks.remove(key), setpoints.remove(key))
                .filter(Objects::nonNull)
                .toList();
    }
}
