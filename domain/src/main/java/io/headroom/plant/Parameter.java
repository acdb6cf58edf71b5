package io.headroom.plant;

import java.io.Serializable;

/**
 * A factor on something that the fleet file states; 1 is as stated.
 *
 * @param sigma how far off it may be at first; zero if readings cannot tell it from the others, so that it is not estimated
 * @param driftPerDay how far it may wander in a day
 */
public record Parameter(String name, double sigma, double driftPerDay) implements Serializable {
    public static final Parameter PUMPS = new Parameter("pumps", 0.04, 0.002);
    public static final Parameter GATE = new Parameter("gate", 0.08, 0.003);
    public static final Parameter STORAGE = new Parameter("storage", 0, 0);
}
