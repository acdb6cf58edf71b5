package io.headroom.domain.internal.fleet;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.plant.PlantModel;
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
        Connection connection,
        ControlMode mode,
        PlantModel model,
        Planning planning)
        implements Serializable {
    /** For what only a basin has. */
    public Basin basin() {
        if (model instanceof Basin basin) {
            return basin;
        }
        throw new BadInputException("asset " + id + " is no basin, and this only works for basins");
    }
}
