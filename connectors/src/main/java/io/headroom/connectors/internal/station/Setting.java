package io.headroom.connectors.internal.station;

import io.headroom.domain.internal.plant.PlantModel;
import io.headroom.domain.internal.plant.Pump;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a station is to do.
 *
 * @param modes each pump's mode index, in the basin's order
 */
record Setting(int[] modes, double gateM3s) {
    /** A pump that is not named, or not so, stands still. */
    static Setting of(PlantModel model, Function<String, @Nullable String> modeOf, double gateM3s) {
        return new Setting(
                model.pumps().stream()
                        .mapToInt(pump -> Optional.ofNullable(modeOf.apply(pump.id()))
                                .flatMap(pump::modeIndex)
                                .orElse(Pump.OFF))
                        .toArray(),
                gateM3s);
    }

    long running() {
        return Arrays.stream(modes).filter(mode -> mode != Pump.OFF).count();
    }
}
