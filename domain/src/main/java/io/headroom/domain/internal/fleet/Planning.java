package io.headroom.domain.internal.fleet;

import io.headroom.domain.internal.market.Levies;
import java.io.Serializable;

/**
 * How an asset is planned.
 *
 * @param gridM the spacing of the planner's level grid
 * @param levies tax, grid fees and VAT
 * @param offPlanM a level this far from its plan triggers a new one
 * @param cautionEurMwh what each step at the very top of the band costs, on the volume that the forecasts may be off by
 */
public record Planning(
        int horizonHours, double gridM, Objective objective, Levies levies, double offPlanM, double cautionEurMwh)
        implements Serializable {
    public static final Planning DEFAULT = new Planning(48, 0.001, Objective.COST, Levies.flat(0), 0.02, 1.5);
}
