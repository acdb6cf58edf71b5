package io.headroom.domain.internal.reservoir;

import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;

/**
 * The water balance of a lake in two compartments: a large one, and a small one at the dam, joined by a narrow channel.
 * Levels count from the sill of the flood gate.
 *
 * @param exchangeM3s the flow through the channel at a level difference of one metre
 * @param gateWidthM the width of the flood gate times its discharge coefficient
 */
record Lake(
        double areaAtOneMetreM2,
        double exponent,
        double minAreaM2,
        double damShare,
        double damInflowShare,
        double exchangeM3s,
        double gateWidthM,
        double maxOpeningM)
        implements Serializable {
    private static final double TWO_G_M_S2 = 2 * 9.81;
    private static final double LONGEST_SUBSTEP_S = 450;
    private static final double SHORTEST_SUBSTEP_S = 1;
    private static final int BISECTIONS = 20;

    /** This lake with the dam compartment's share and the whole area multiplied by the estimator's factors. */
    Lake scaled(double damFactor, double areaFactor) {
        return new Lake(
                areaFactor * areaAtOneMetreM2,
                exponent,
                minAreaM2,
                damFactor * damShare,
                damInflowShare,
                exchangeM3s,
                gateWidthM,
                maxOpeningM);
    }

    double areaM2(double levelM) {
        return Math.max(minAreaM2, areaAtOneMetreM2 * Math.pow(Math.max(0, levelM), exponent));
    }

    /** The flow through the flood gate when it is fully open. */
    double gateM3s(double damLevelM) {
        return Math.min(maxOpeningM, Math.max(0, damLevelM)) * gateM3sPerM(damLevelM);
    }

    double gateM3sPerM(double damLevelM) {
        return gateWidthM * Math.sqrt(TWO_G_M_S2 * Math.max(0, damLevelM));
    }

    /** The level at the dam at which the channel brings in as much as flows out there. */
    double steadyDamLevelM(double levelM, DoubleUnaryOperator outflowM3s) {
        double lowM = Math.min(0, levelM);
        double highM = levelM;
        for (int i = 0; i < BISECTIONS; i++) {
            double damM = (lowM + highM) / 2;
            if (exchangeM3s(levelM, damM) > outflowM3s.applyAsDouble(damM)) {
                lowM = damM;
            } else {
                highM = damM;
            }
        }
        return lowM;
    }

    /**
     * The levels of both compartments after some seconds, integrated by the midpoint rule. The outflow is a function of
     * the level at the dam.
     */
    double[] advance(double[] levelsM, double inflowM3s, DoubleUnaryOperator outflowM3s, double seconds) {
        double[] at = levelsM;
        for (double leftS = seconds; leftS > 0; ) {
            double stepS = Math.min(leftS, substepS(at));
            at = eulerStep(at, eulerStep(at, at, inflowM3s, outflowM3s, stepS / 2), inflowM3s, outflowM3s, stepS);
            leftS -= stepS;
        }
        return at;
    }

    /**
     * The dam compartment makes the equations stiff, so a substep is a fraction of that compartment's settling time.
     */
    private double substepS(double[] levelsM) {
        double perM =
                1.5 * (exchangeM3s * Math.sqrt(0.1 + Math.abs(levelsM[0] - levelsM[1])) + gateM3sPerM(levelsM[1]));
        return Math.max(SHORTEST_SUBSTEP_S, Math.min(LONGEST_SUBSTEP_S, 0.25 * damShare * areaM2(levelsM[1]) / perM));
    }

    private double[] eulerStep(
            double[] from, double[] slopeAt, double inflowM3s, DoubleUnaryOperator outflowM3s, double seconds) {
        double narrowM3s = exchangeM3s(slopeAt[0], slopeAt[1]);
        double lakeM3s = (1 - damInflowShare) * inflowM3s - narrowM3s;
        double damM3s = damInflowShare * inflowM3s + narrowM3s - outflowM3s.applyAsDouble(slopeAt[1]);
        return new double[] {
            Math.max(0, from[0] + seconds * lakeM3s / ((1 - damShare) * effectiveAreaM2(slopeAt[0]))),
            Math.max(0, from[1] + seconds * damM3s / (damShare * effectiveAreaM2(slopeAt[1])))
        };
    }

    /**
     * The area, but no less than at a depth of one centimetre. Below that it shrinks so far that no substep would be
     * stable.
     */
    private double effectiveAreaM2(double levelM) {
        return areaM2(Math.max(0.01, levelM));
    }

    private double exchangeM3s(double levelM, double damLevelM) {
        return exchangeM3s * (levelM - damLevelM) * Math.sqrt(Math.abs(levelM - damLevelM));
    }
}
