package io.headroom.domain.internal.basin;

import io.headroom.plant.ActuatorState;
import java.util.Collections;
import java.util.List;

/** The state of a basin at the start of a step. The pumps are in the order of the basin's own list. */
public record BasinState(double levelM, List<ActuatorState> pumps, boolean gateOpen) {
    public BasinState {
        pumps = List.copyOf(pumps);
    }

    public static BasinState atRest(Basin basin, double levelM) {
        return new BasinState(levelM, Collections.nCopies(basin.pumps().size(), ActuatorState.RESTED), false);
    }
}
