package io.headroom.domain.internal.basin;

import java.time.Instant;

/**
 * One step of a schedule. Heads are those at its start.
 *
 * @param modes each pump's mode index, in the basin's order
 * @param powerKw the mean over the step
 * @param endLevelM the level at its end
 */
public record Step(
        Instant start, double seconds, Weather weather, int[] modes, double gateM3s, double powerKw, double endLevelM) {

    public Instant end() {
        return start.plusMillis(Math.round(seconds * 1000));
    }

    public double energyMwh() {
        return powerKw * seconds / 3.6e6;
    }
}
