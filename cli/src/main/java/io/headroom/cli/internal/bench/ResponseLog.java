package io.headroom.cli.internal.bench;

import static java.util.Objects.requireNonNull;

import io.headroom.schemas.Baseline;
import io.headroom.schemas.Command;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Records when each response to a setpoint became readable, and turns those times into latencies. A response is matched
 * to its setpoint by the timestamp that both carry.
 */
final class ResponseLog {
    private final NavigableMap<Instant, Long> baselineNanos = new TreeMap<>();
    private final Set<Long> seenSequences = new HashSet<>();
    private final Map<Instant, Long> lastCommandNanos = new HashMap<>();
    private final Map<Instant, Integer> commandCounts = new HashMap<>();
    private final Map<Instant, Long> passThroughNanos = new HashMap<>();

    void add(SpecificRecord record, long nanos) {
        if (record instanceof Baseline baseline) {
            // The dispatcher republishes its latest baseline periodically; only the first copy is a response.
            if (seenSequences.add(baseline.getSequence())) {
                baselineNanos.put(baseline.getTime(), nanos);
            }
        } else if (record instanceof Command command && command.getAssetId().equals(PassThroughStage.POOL)) {
            passThroughNanos.putIfAbsent(command.getTime(), nanos);
        } else if (record instanceof Command command) {
            lastCommandNanos.merge(command.getTime(), nanos, Math::max);
            commandCounts.merge(command.getTime(), 1, Integer::sum);
        }
    }

    /** The pool's latencies. A response is complete once both its baseline and its last command can be read. */
    Latencies poolLatencies(Map<Instant, Long> dueNanos) {
        return Latencies.of(dueNanos.entrySet().stream()
                .map(due -> {
                    Instant answer = responseTo(due.getKey());
                    return (Math.max(
                                            requireNonNull(baselineNanos.get(answer)),
                                            lastCommandNanos.getOrDefault(answer, Long.MIN_VALUE))
                                    - due.getValue())
                            / 1e6;
                })
                .toList());
    }

    Latencies passThroughLatencies(Map<Instant, Long> dueNanos) {
        return Latencies.of(dueNanos.entrySet().stream()
                .map(due -> (requireResponse(passThroughNanos.get(due.getKey()), due.getKey()) - due.getValue()) / 1e6)
                .toList());
    }

    double meanCommands(Set<Instant> setpoints) {
        return setpoints.stream()
                .mapToInt(time -> commandCounts.getOrDefault(responseTo(time), 0))
                .average()
                .orElseThrow();
    }

    /** The timestamp of the response to a setpoint. A setpoint that a later one overtook shares that one's response. */
    private Instant responseTo(Instant setpoint) {
        return requireResponse(baselineNanos.ceilingKey(setpoint), setpoint);
    }

    private static <T> T requireResponse(@Nullable T answer, Instant setpoint) {
        if (answer == null) {
            throw new IllegalStateException("the setpoint of " + setpoint + " was never answered");
        }
        return answer;
    }
}
