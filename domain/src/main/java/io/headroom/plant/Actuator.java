package io.headroom.plant;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Something that a plant switches between named modes, such as a pump or a heater.
 *
 * @param id the name by which commands and telemetry refer to the actuator
 * @param modes the ways to run it, without "off". Arrays of modes hold indexes into this list, or {@link #OFF}
 * @param minHeadM the lowest head at which it may run
 * @param maxHeadM the highest head at which it may run
 * @param outages the periods in which it is known to be out of service
 */
public record Actuator(
        String id, List<ActuatorMode> modes, double minHeadM, double maxHeadM, RunRules rules, List<Outage> outages)
        implements Serializable {
    /** The mode index of an actuator that stands still. */
    public static final int OFF = -1;

    public Actuator {
        modes = List.copyOf(modes);
        outages = List.copyOf(outages);
    }

    /** An actuator that lifts no water, switches at once and freely, and has no known outages. */
    public static Actuator of(String id, List<ActuatorMode> modes) {
        return new Actuator(id, modes, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, RunRules.FREE, List.of());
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

    /** The index of the mode with this name, "off" included; empty if the actuator has no such mode. */
    public Optional<Integer> modeIndex(String name) {
        for (int mode = OFF; mode < modes.size(); mode++) {
            if (modeName(mode).equals(name)) {
                return Optional.of(mode);
            }
        }
        return Optional.empty();
    }

    /** Whether the two actuators differ only in their id, so that a plan may use either. */
    public boolean isInterchangeableWith(Actuator other) {
        return equals(new Actuator(id, other.modes, other.minHeadM, other.maxHeadM, other.rules, other.outages));
    }
}
