package io.headroom.domain.internal.fleet;

import io.headroom.domain.internal.BadInputException;
import io.headroom.plant.PlantModel;
import java.io.Serializable;
import java.util.Locale;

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
        GridConnection connection,
        ControlMode mode,
        PlantModel model,
        PlanningSettings planning)
        implements Serializable {
    /**
     * The model as the class of one kind of plant, for code in that kind's own packages.
     *
     * @throws BadInputException if the asset is of another kind
     */
    public <T extends PlantModel> T modelAs(Class<T> type) {
        if (!type.isInstance(model)) {
            String kind = type.getSimpleName().toLowerCase(Locale.ROOT);
            throw new BadInputException("asset %s is not a %s, and this only works for a %s".formatted(id, kind, kind));
        }
        return type.cast(model);
    }
}
