package io.headroom.domain.internal.basin;

import java.io.Serializable;
import java.util.Map;

/**
 * How far the wind piles water up against the station.
 *
 * @param fetchMByDirection by wind direction in whole tens of degrees; negative where the wind blows water away
 */
public record WindSetUp(double coefficient, double depthM, Map<Integer, Double> fetchMByDirection)
        implements Serializable {
    public WindSetUp {
        fetchMByDirection = Map.copyOf(fetchMByDirection);
    }

    public double heightM(double speedMs, double directionDeg) {
        int sector = Math.floorMod(Math.round(directionDeg / 10) * 10, 360);
        return 0.5
                * coefficient
                * speedMs
                * speedMs
                * fetchMByDirection.getOrDefault(sector, 0.0)
                / (Gate.GRAVITY_M_S2 * depthM);
    }
}
