package io.headroom.domain.internal.basin;

import io.headroom.domain.internal.plant.PumpState;
import java.util.Collections;
import java.util.List;

/** What a plan starts from. Pumps are in the basin's order. */
public record BasinState(double levelM, List<PumpState> pumps, boolean gateOpen) {
    public BasinState {
        pumps = List.copyOf(pumps);
    }

    public static BasinState atRest(Basin basin, double levelM) {
        return new BasinState(levelM, Collections.nCopies(basin.pumps().size(), PumpState.RESTED), false);
    }
}
