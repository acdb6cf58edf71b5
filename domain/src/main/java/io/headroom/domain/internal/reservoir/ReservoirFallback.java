package io.headroom.domain.internal.reservoir;

import io.headroom.plant.ControlAction;
import io.headroom.plant.FallbackControl;

/**
 * A reservoir's level control for a bridge, which does not know the production plan. It assumes that the turbines stand
 * still, so that the gate alone passes the minimum outflow.
 */
record ReservoirFallback(Reservoir reservoir) implements FallbackControl {
    /** A reservoir has no actuators, only a gate. */
    @Override
    public boolean isActive(FieldState field, boolean wasActive) {
        return false;
    }

    @Override
    public ControlAction action(FieldState field, boolean isActive) {
        double[] withoutProduction = {field.conditions()[0], 0};
        return FallbackControl.of(reservoir)
                .action(
                        new FieldState(
                                field.measured(),
                                withoutProduction,
                                field.actuators(),
                                field.isUsable(),
                                field.limitKw()),
                        isActive);
    }
}
