package io.headroom.domain.internal.basin;

import java.io.Serializable;

/**
 * A freely throttled outlet that drains by gravity. It opens at one fall, and stays open down to a smaller one.
 *
 * @param widthM the number of openings × their width × the discharge coefficient
 * @param heightM infinite where only the water limits the opening
 * @param sillM negative infinity where the opening is always drowned
 */
public record Gate(
        double widthM, double heightM, double sillM, double maxFlowM3s, double opensAtFallM, double closesAtFallM)
        implements Serializable {
    public static final double GRAVITY_M_S2 = 9.81;

    /** One whose opening is always drowned. */
    public static Gate drowned(double openingM2, double maxFlowM3s, double opensAtFallM, double closesAtFallM) {
        return new Gate(openingM2, 1, Double.NEGATIVE_INFINITY, maxFlowM3s, opensAtFallM, closesAtFallM);
    }

    public double capacityM3s(double fallM, double lowerLevelM, boolean isOpen) {
        if (fallM <= 0 || fallM < (isOpen ? closesAtFallM : opensAtFallM)) {
            return 0;
        }
        double openingM2 = widthM * Math.max(0, Math.min(heightM, lowerLevelM - sillM));
        return Math.min(maxFlowM3s, openingM2 * Math.sqrt(2 * GRAVITY_M_S2 * fallM));
    }

    Gate scaled(double factor) {
        return new Gate(factor * widthM, heightM, sillM, factor * maxFlowM3s, opensAtFallM, closesAtFallM);
    }
}
