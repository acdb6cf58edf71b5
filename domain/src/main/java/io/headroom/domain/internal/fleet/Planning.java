package io.headroom.domain.internal.fleet;

import io.headroom.domain.internal.market.Levies;
import java.io.Serializable;

/**
 * How an asset is planned. Distances are in the unit of the asset's gauge.
 *
 * @param gridM the spacing of the planner's grid, for a kind of plant that lets the user set it
 * @param levies tax, grid fees and VAT
 * @param offPlanM a gauge that reads further than this from its plan triggers a new plan
 * @param cautionEurMwh the price of using up the forecast margin: each step at the edge of the band costs this much on
 *     the energy that it takes to cross the margin
 */
public record Planning(
        int horizonHours, double gridM, Objective objective, Levies levies, double offPlanM, double cautionEurMwh)
        implements Serializable {
    public static final Planning DEFAULT = new Planning(48, 0.001, Objective.COST, Levies.flat(0), 0.02, 1.5);
}
