package io.headroom.scada.internal.station;

import io.headroom.domain.internal.plant.PlantModel;
import io.headroom.domain.internal.plant.Pump;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The wanted state of a plant's actuators and gate.
 *
 * @param modes each actuator's mode index, in the order of the plant's model
 */
record Setting(int[] modes, double gateM3s) {
    /** Looks the modes up by name. An actuator without a mode, or with an unknown one, is off. */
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
