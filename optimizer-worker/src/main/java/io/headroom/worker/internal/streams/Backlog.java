package io.headroom.worker.internal.streams;

import io.headroom.engine.internal.stage.Letter;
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
final class Backlog {
    private static final long LATE_MS = 5_000;
    private static final long QUIET_NANOS = Duration.ofMillis(300).toNanos();
    private static final long LONGEST_HOLD_NANOS = Duration.ofSeconds(10).toNanos();

    /** A record that has been routed to one key. */
    record Work(String key, Letter letter, SpecificRecord record, long writtenMs) {}

    private final Map<String, Work> ticks = new HashMap<>();
    private final Map<String, Work> setpoints = new HashMap<>();
    private long lateNanos;
    private long heldNanos;

    /** Returns the events to handle now, in order. A late tick or setpoint is held back. */
    List<Work> admit(Work work, long nowMs) {
        boolean isLate = nowMs - work.writtenMs > LATE_MS;
        Map<String, Work> held =
                work.record instanceof Tick ? ticks : work.record instanceof Activation ? setpoints : null;
        if (isLate) {
            lateNanos = System.nanoTime();
            heldNanos = ticks.isEmpty() && setpoints.isEmpty() ? lateNanos : heldNanos;
        }
        if (held == null) {
            return List.of(work);
        }
        held.put(work.key, work);
        return isLate ? List.of() : release(work.key);
    }

    /** Returns the held events once late records have stopped coming, or once they have been held too long. */
    List<Work> due() {
        long nanos = System.nanoTime();
        if (nanos - lateNanos < QUIET_NANOS && nanos - heldNanos < LONGEST_HOLD_NANOS) {
            return List.of();
        }
        return Stream.concat(ticks.keySet().stream(), setpoints.keySet().stream()).distinct().toList().stream()
                .flatMap(key -> release(key).stream())
                .toList();
    }

    /** The tick goes first, since a setpoint is validated against the time of the last tick. */
    private List<Work> release(String key) {
        return Stream.of(ticks.remove(key), setpoints.remove(key))
                .filter(Objects::nonNull)
                .toList();
    }
}
