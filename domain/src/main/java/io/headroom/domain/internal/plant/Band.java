package io.headroom.domain.internal.plant;

import java.io.Serializable;

/** The levels that the water board allows; for a plant with another gauge, in that gauge's unit. */
public record Band(double lowM, double highM, double targetM) implements Serializable {
    /** A level counts as outside the band once it is this far out. */
    public static final double TOLERANCE_M = 0.001;

    /** How far outside the band the level is; zero inside it. */
    public double breachM(double levelM) {
        return Math.max(0, Math.max(levelM - highM, lowM - levelM));
    }

    public Band narrowedBy(double marginM) {
        return new Band(Math.min(lowM + marginM, targetM), Math.max(highM - marginM, targetM), targetM);
    }

    public double widthM() {
        return highM - lowM;
    }
}
