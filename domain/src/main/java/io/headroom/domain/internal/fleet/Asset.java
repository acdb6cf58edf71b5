package io.headroom.domain.internal.fleet;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.plant.PlantModel;
import java.io.Serializable;

/**
 * One plant.
 *
 * @param owner who gets its share in the statement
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
    /** For what only a basin has. */
    public Basin basin() {
        if (model instanceof Basin basin) {
            return basin;
        }
        throw new BadInputException("asset " + id + " is no basin, and this only works for basins");
    }
}
