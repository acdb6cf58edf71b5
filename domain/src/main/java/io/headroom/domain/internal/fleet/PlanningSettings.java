package io.headroom.domain.internal.fleet;

import io.headroom.domain.internal.market.Levies;
import java.io.Serializable;

/**
 * How an asset is planned. Distances are in the unit of the asset's gauge.
 *
 * @param gridSpacing the spacing of the planner's grid, for a kind of plant that lets the user set it
 * @param levies tax, grid fees and VAT
 * @param offPlanTolerance a gauge that reads further than this from its plan triggers a new plan
 * @param forecastMarginEurMwh the price of using up the forecast margin: each step at the edge of the band costs this
 *     much on the energy that it takes to cross the margin
 */
public record PlanningSettings(
        int horizonHours,
        double gridSpacing,
        Objective objective,
        Levies levies,
        double offPlanTolerance,
        double forecastMarginEurMwh)
        implements Serializable {
    public static final PlanningSettings DEFAULT =
            new PlanningSettings(48, 0.001, Objective.COST, Levies.flat(0), 0.02, 1.5);
}
