package io.headroom.plant;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** One pump, or whatever else a plant switches. It runs only at heads from {@code minHeadM} to {@code maxHeadM}. */
public record Actuator(
        String id, List<ActuatorMode> modes, double minHeadM, double maxHeadM, RunRules rules, List<Outage> outages)
        implements Serializable {
    /** The mode index of a pump that stands still. */
    public static final int OFF = -1;

    /** Wind and sensor noise make the head at a pump this uncertain. */
    public static final double HEAD_TOLERANCE_M = 0.1;

    public Actuator {
        modes = List.copyOf(modes);
        outages = List.copyOf(outages);
    }

    public boolean canRun(int mode, double headM) {
        return headM >= minHeadM && headM <= maxHeadM && modes.get(mode).runsAt(headM);
    }

    public boolean isOutDuring(Instant from, Instant to) {
        for (Outage outage : outages) {
            if (outage.from().isBefore(to) && outage.to().isAfter(from)) {
                return true;
            }
        }
        return false;
    }

    public String modeName(int mode) {
        return mode == OFF ? ActuatorMode.OFF : modes.get(mode).name();
    }

    /** Empty for a name that this pump does not have. */
    public Optional<Integer> modeIndex(String name) {
        for (int mode = OFF; mode < modes.size(); mode++) {
            if (modeName(mode).equals(name)) {
                return Optional.of(mode);
            }
        }
        return Optional.empty();
    }

    /** Whether the two can swap places in any plan. */
    public boolean isInterchangeableWith(Actuator other) {
        return equals(new Actuator(id, other.modes, other.minHeadM, other.maxHeadM, other.rules, other.outages));
    }
}
