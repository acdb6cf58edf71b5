package io.headroom.plant;

import java.io.Serializable;

/**
 * A property of a plant that may differ from its fleet file. The estimator finds a factor for it, where 1 is as stated.
 *
 * @param sigma the factor's standard deviation before any reading. Zero keeps the factor at 1, which suits a
 *     parameter that readings cannot tell from the others
 * @param driftPerDay the standard deviation of the factor's change in a day
 */
public record Parameter(String name, double sigma, double driftPerDay) implements Serializable {
    public static final Parameter PUMPS = new Parameter("pumps", 0.04, 0.002);
    public static final Parameter GATE = new Parameter("gate", 0.08, 0.003);
    public static final Parameter STORAGE = new Parameter("storage", 0, 0);
}
