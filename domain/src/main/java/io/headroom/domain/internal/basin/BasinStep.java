package io.headroom.domain.internal.basin;

import java.time.Instant;

/**
 * One step of a basin's schedule. The head at the start of the step counts for the whole step.
 *
 * @param modes the mode index of each pump, in the basin's order
 * @param powerKw the mean power over the step
 * @param endLevelM the level at the end of the step
 */
public record BasinStep(
        Instant start,
        double seconds,
        BoundaryConditions boundary,
        int[] modes,
        double gateM3s,
        double powerKw,
        double endLevelM) {

    public Instant end() {
        return start.plusMillis(Math.round(seconds * 1000));
    }

    public double energyMwh() {
        return powerKw * seconds / 3.6e6;
    }
}
