package io.headroom.domain.internal.basin;

import java.io.Serializable;

/**
 * A freely throttled outlet that drains by gravity. It opens at one fall, and stays open down to a smaller one.
 *
 * @param openingM2 the number of openings × width × height × discharge coefficient
 */
public record Gate(double openingM2, double maxFlowM3s, double opensAtFallM, double closesAtFallM)
        implements Serializable {
    public static final double GRAVITY_M_S2 = 9.81;

    public double capacityM3s(double fallM, boolean isOpen) {
        if (fallM <= 0 || fallM < (isOpen ? closesAtFallM : opensAtFallM)) {
            return 0;
        }
        return Math.min(maxFlowM3s, openingM2 * Math.sqrt(2 * GRAVITY_M_S2 * fallM));
    }
}
