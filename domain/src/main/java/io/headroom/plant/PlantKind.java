package io.headroom.plant;

import java.util.List;
import java.util.ServiceLoader;

/**
 * A kind of plant, which a fleet file chooses with an asset's {@code kind}. Headroom finds kinds with
 * {@link ServiceLoader}, so a jar names its own in {@code META-INF/services/io.headroom.plant.PlantKind}.
 */
public interface PlantKind {
    /** The value of {@code kind} in fleet files, in lower case. */
    String name();

    /** The keys that an asset of this kind may have, beside those that all assets have. Any other key is refused. */
    List<String> keys();

    /** How far plans look ahead, unless the asset sets {@code planning.horizon_hours}. */
    int defaultHorizonHours();

    /** Reads one asset. To refuse it, throw what {@link PlantSettings#error} returns. */
    PlantModel read(PlantSettings asset);
}
