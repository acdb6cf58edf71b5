package io.headroom.scada.internal.station;

import io.headroom.plant.Actuator;
import io.headroom.plant.PlantModel;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The wanted state of a plant's actuators and gate.
 *
 * @param modes each actuator's mode index, in the order of the plant's model
 */
record ActuatorSettings(int[] modes, double gateM3s) {
    /** Looks the modes up by name. An actuator without a mode, or with an unknown one, is off. */
    static ActuatorSettings of(PlantModel model, Function<String, @Nullable String> modeOf, double gateM3s) {
        return new ActuatorSettings(
                model.actuators().stream()
                        .mapToInt(actuator -> Optional.ofNullable(modeOf.apply(actuator.id()))
                                .flatMap(actuator::modeIndex)
                                .orElse(Actuator.OFF))
                        .toArray(),
                gateM3s);
    }

    long runningCount() {
        return Arrays.stream(modes).filter(mode -> mode != Actuator.OFF).count();
    }
}
