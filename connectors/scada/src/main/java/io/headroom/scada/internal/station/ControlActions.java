package io.headroom.scada.internal.station;

import io.headroom.plant.Actuator;
import io.headroom.plant.ControlAction;
import io.headroom.plant.PlantModel;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes control actions from the mode names in commands and plans, and compares them. */
final class ControlActions {
    private ControlActions() {}

    /** Looks up each actuator's mode by its id. An actuator without a mode, or with an unknown one, is off. */
    static ControlAction fromModeNames(PlantModel model, Function<String, @Nullable String> modeOf, double gateM3s) {
        return new ControlAction(
                model.actuators().stream()
                        .mapToInt(actuator -> Optional.ofNullable(modeOf.apply(actuator.id()))
                                .flatMap(actuator::modeIndex)
                                .orElse(Actuator.OFF))
                        .toArray(),
                gateM3s);
    }

    static long runningCount(ControlAction action) {
        return Arrays.stream(action.modes())
                .filter(mode -> mode != Actuator.OFF)
                .count();
    }
}
