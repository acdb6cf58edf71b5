package io.headroom.domain.internal.basin;

import java.io.Serializable;

/**
 * An outlet that drains by gravity and can be throttled freely. The gate opens once the fall reaches {@code
 * opensAtFallM}, and may then stay open until the fall drops below {@code closesAtFallM}.
 *
 * @param widthM the number of openings × their width × the discharge coefficient
 * @param heightM the height of the opening; infinite where only the water's depth limits it
 * @param sillM the level of the sill; negative infinity where the opening is always under water
 */
public record Gate(
        double widthM, double heightM, double sillM, double maxFlowM3s, double opensAtFallM, double closesAtFallM)
        implements Serializable {
    public static final double GRAVITY_M_S2 = 9.81;

    /** A gate whose opening is always under water. */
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
