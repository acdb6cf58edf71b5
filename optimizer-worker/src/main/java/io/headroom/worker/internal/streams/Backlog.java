package io.headroom.worker.internal.streams;

import io.headroom.schemas.Activation;
import io.headroom.schemas.Tick;
import io.headroom.schemas.internal.stage.Letter;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/**
 * Holds back ticks and setpoints that have waited on their topic, until the rest of the backlog is read. Acting on each
 * would bid on gates that have closed, and switch pumps for setpoints that are over. They are held and not dropped, so
 * that a machine whose clock is off only answers a little later.
 */
final class Backlog {
    private static final long LATE_MS = 5_000;
    private static final long QUIET_NANOS = Duration.ofMillis(300).toNanos();
    private static final long LONGEST_HOLD_NANOS = Duration.ofSeconds(10).toNanos();

    /** A record, for one key. */
    record Work(String key, Letter letter, SpecificRecord record, long writtenMs) {}

    private final Map<String, Work> ticks = new HashMap<>();
    private final Map<String, Work> setpoints = new HashMap<>();
    private long lateNanos;
    private long heldNanos;

    /** What to work on now, in order. */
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

    /** What was held, once no more late records come. */
    List<Work> due() {
        long nanos = System.nanoTime();
        if (nanos - lateNanos < QUIET_NANOS && nanos - heldNanos < LONGEST_HOLD_NANOS) {
            return List.of();
        }
        return Stream.concat(ticks.keySet().stream(), setpoints.keySet().stream()).distinct().toList().stream()
                .flatMap(key -> release(key).stream())
                .toList();
    }

    /** The tick goes first, since a setpoint is judged by the time. */
    private List<Work> release(String key) {
        return Stream.of(ticks.remove(key), setpoints.remove(key))
                .filter(Objects::nonNull)
                .toList();
    }
}
