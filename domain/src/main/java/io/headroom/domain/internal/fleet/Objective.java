package io.headroom.domain.internal.fleet;

import java.io.Serializable;

/**
 * The weights of the terms that a plan minimises. Each term is scaled by its mean over the horizon, so that the weights
 * are comparable.
 *
 * @param follow the weight of the squared deviation from the position that was bought
 */
public record Objective(double cost, double energy, double co2, double follow) implements Serializable {
    public static final Objective COST = new Objective(1, 0, 0, 0);
    public static final Objective ENERGY = new Objective(0, 1, 0, 0);
}
