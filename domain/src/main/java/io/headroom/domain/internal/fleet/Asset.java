package io.headroom.domain.internal.fleet;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.plant.PlantModel;
import java.io.Serializable;

/**
 * One plant of a fleet, with its place in the markets and on the grid.
 *
 * @param owner who gets the asset's share in the statement
 */
public record Asset(
        String id,
        String name,
        String owner,
        String poolId,
        GridConnection gridConnection,
        ControlMode mode,
        PlantModel model,
        PlanningSettings planningSettings)
        implements Serializable {
    public Basin basin() {
        return Basin.of(this);
    }
}
