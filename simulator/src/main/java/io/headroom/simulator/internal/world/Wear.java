package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.basin.Band;

/** What a run has done to a plant: its starts, and its true level against the band. */
public final class Wear {
    private long starts;
    private long quartersOutside;
    private long lastOutside = Long.MIN_VALUE;
    private double worstBreachM;

    public long starts() {
        return starts;
    }

    public long quartersOutside() {
        return quartersOutside;
    }

    public double worstBreachM() {
        return worstBreachM;
    }

    void started() {
        starts++;
    }

    void sawLevel(long quarter, double breachM) {
        worstBreachM = Math.max(worstBreachM, breachM);
        if (breachM > Band.TOLERANCE_M && quarter != lastOutside) {
            lastOutside = quarter;
            quartersOutside++;
        }
    }
}
