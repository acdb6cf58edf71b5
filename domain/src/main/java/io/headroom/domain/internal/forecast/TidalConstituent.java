package io.headroom.domain.internal.forecast;

import java.time.Instant;

/**
 * The main harmonic constituents of the tide. The astronomical argument of each is a sum of multiples of the solar time
 * and the mean longitudes of the moon, the sun and the lunar perigee.
 */
public enum TidalConstituent {
    SA(0, 0, 1, 0, 0, 0),
    Q1(1, -3, 1, 1, 90, -1),
    O1(1, -2, 1, 0, 90, -1),
    P1(1, 0, -1, 0, 90, 0),
    K1(1, 0, 1, 0, -90, -2),
    MU2(2, -4, 4, 0, 0, 1),
    N2(2, -3, 2, 1, 0, 1),
    NU2(2, -3, 4, -1, 0, 1),
    M2(2, -2, 2, 0, 0, 1),
    L2(2, -1, 2, -1, 180, 1),
    S2(2, 0, 0, 0, 0, 0),
    K2(2, 0, 2, 0, 0, -3),
    MN4(4, -5, 4, 1, 0, 2),
    M4(4, -4, 4, 0, 0, 2),
    MS4(4, -2, 2, 0, 0, 1),
    M6(6, -6, 6, 0, 0, 3),
    M8(8, -8, 8, 0, 0, 4);

    /** The J2000 epoch: 1 January 2000 at noon. */
    private static final long EPOCH_S = 946_728_000;

    private final int solarDay;
    private final int moon;
    private final int sun;
    private final int perigee;
    private final int offsetDeg;

    /**
     * The correction for the moon's 18.6-year nodal cycle. Zero or more means that many times M2's correction; -1, -2
     * and -3 mean the correction of O1, K1 and K2.
     */
    private final int nodal;

    TidalConstituent(int solarDay, int moon, int sun, int perigee, int offsetDeg, int nodal) {
        this.solarDay = solarDay;
        this.moon = moon;
        this.sun = sun;
        this.perigee = perigee;
        this.offsetDeg = offsetDeg;
        this.nodal = nodal;
    }

    /** Returns the constituent's height for an amplitude of 1 and the given Greenwich phase lag, in UTC. */
    public double heightAt(Instant time, double lagDeg) {
        double days = (time.getEpochSecond() - EPOCH_S) / 86_400.0;
        double argumentDeg = solarDay * 360 * (days % 1)
                + moon * (218.3165 + 13.17639648 * days)
                + sun * (280.4661 + 0.98564736 * days)
                + perigee * (83.3535 + 0.11140353 * days)
                + offsetDeg;
        double node = Math.toRadians(125.0445 - 0.05295377 * days);
        double factor = switch (nodal) {
            case -1 -> 1.009 + 0.187 * Math.cos(node);
            case -2 -> 1.006 + 0.115 * Math.cos(node);
            case -3 -> 1.024 + 0.286 * Math.cos(node);
            default -> Math.pow(1 - 0.037 * Math.cos(node), nodal);
        };
        double shiftDeg = Math.sin(node)
                * switch (nodal) {
                    case -1 -> 10.8;
                    case -2 -> -8.9;
                    case -3 -> -17.7;
                    default -> -2.1 * nodal;
                };
        return factor * Math.cos(Math.toRadians(argumentDeg + shiftDeg - lagDeg));
    }
}
