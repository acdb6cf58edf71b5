package io.headroom.domain.internal.reservoir;

import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;

/**
 * The water balance of a lake whose small compartment at the dam hangs on the large one by a narrow. Levels count
 * from the sill of the flood gate.
 *
 * @param exchangeM3s what the narrow passes at a difference of a metre
 * @param gateWidthM times its discharge coefficient
 */
record Lake(
        double areaAtOneMetreM2,
        double exponent,
        double leastAreaM2,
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

    /** With its dam compartment and its whole area scaled. */
    Lake scaled(double damFactor, double areaFactor) {
        return new Lake(
                areaFactor * areaAtOneMetreM2,
                exponent,
                leastAreaM2,
                damFactor * damShare,
                damInflowShare,
                exchangeM3s,
                gateWidthM,
                maxOpeningM);
    }

    double areaM2(double levelM) {
        return Math.max(leastAreaM2, areaAtOneMetreM2 * Math.pow(Math.max(0, levelM), exponent));
    }

    /** Fully open. */
    double gateM3s(double damLevelM) {
        return Math.min(maxOpeningM, Math.max(0, damLevelM)) * gateM3sPerM(damLevelM);
    }

    double gateM3sPerM(double damLevelM) {
        return gateWidthM * Math.sqrt(TWO_G_M_S2 * Math.max(0, damLevelM));
    }

    /** The level at the dam once the narrow passes what leaves there. */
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

    /** Both levels so much later, by the midpoint rule. The outflow is a function of the level at the dam. */
    double[] advance(double[] levelsM, double inflowM3s, DoubleUnaryOperator outflowM3s, double seconds) {
        double[] at = levelsM;
        for (double leftS = seconds; leftS > 0; ) {
            double stepS = Math.min(leftS, substepS(at));
            at = moved(at, moved(at, at, inflowM3s, outflowM3s, stepS / 2), inflowM3s, outflowM3s, stepS);
            leftS -= stepS;
        }
        return at;
    }

    /** The dam compartment is stiff, so a step is a fraction of the time in which it settles. */
    private double substepS(double[] levelsM) {
        double perM =
                1.5 * (exchangeM3s * Math.sqrt(0.1 + Math.abs(levelsM[0] - levelsM[1])) + gateM3sPerM(levelsM[1]));
        return Math.max(SHORTEST_SUBSTEP_S, Math.min(LONGEST_SUBSTEP_S, 0.25 * damShare * areaM2(levelsM[1]) / perM));
    }

    private double[] moved(
            double[] from, double[] slopeAt, double inflowM3s, DoubleUnaryOperator outflowM3s, double seconds) {
        double narrowM3s = exchangeM3s(slopeAt[0], slopeAt[1]);
        double lakeM3s = (1 - damInflowShare) * inflowM3s - narrowM3s;
        double damM3s = damInflowShare * inflowM3s + narrowM3s - outflowM3s.applyAsDouble(slopeAt[1]);
        return new double[] {
            Math.max(0, from[0] + seconds * lakeM3s / ((1 - damShare) * storingM2(slopeAt[0]))),
            Math.max(0, from[1] + seconds * damM3s / (damShare * storingM2(slopeAt[1])))
        };
    }

    /** In the last centimetre the area shrinks to next to nothing, which no step would be short enough for. */
    private double storingM2(double levelM) {
        return areaM2(Math.max(0.01, levelM));
    }

    private double exchangeM3s(double levelM, double damLevelM) {
        return exchangeM3s * (levelM - damLevelM) * Math.sqrt(Math.abs(levelM - damLevelM));
    }
}
