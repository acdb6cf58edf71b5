package io.headroom.plant;

import java.io.Serializable;

/** The levels that the water board allows; for a plant with another gauge, in that gauge's unit. */
public record Band(double low, double high, double target) implements Serializable {
    /** A level counts as outside the band once it is this far out. */
    public static final double TOLERANCE_M = 0.001;

    /** How far outside the band the level is; zero inside it. */
    public double breach(double levelM) {
        return Math.max(0, Math.max(levelM - high, low - levelM));
    }

    public Band narrowedBy(double marginM) {
        return new Band(Math.min(low + marginM, target), Math.max(high - marginM, target), target);
    }

    public double width() {
        return high - low;
    }
}
