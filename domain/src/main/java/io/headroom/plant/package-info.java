/**
 * The public interface for kinds of plant. Basins, boilers and reservoirs are all built on it, and a jar that depends
 * only on this package can add another kind.
 *
 * <p>A {@link io.headroom.plant.PlantKind} reads a {@link io.headroom.plant.PlantModel} from a fleet file. The model
 * gives the plant's physics and local control, and solves a {@link io.headroom.plant.Horizon} into a
 * {@link io.headroom.plant.ValueFunction}. From that, Headroom makes the plans, flex ladders and bid curves.
 */
@NullMarked
package io.headroom.plant;

import org.jspecify.annotations.NullMarked;
