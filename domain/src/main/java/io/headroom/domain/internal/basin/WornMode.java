package io.headroom.domain.internal.basin;

import io.headroom.plant.ActuatorMode;

/** A mode of a worn pump, which lifts only a share of the stated flow for the same power. */
record WornMode(ActuatorMode stated, double share) implements ActuatorMode {
    @Override
    public String name() {
        return stated.name();
    }

    @Override
    public double flowM3s(double headM) {
        return share * stated.flowM3s(headM);
    }

    @Override
    public double powerKw(double headM) {
        return stated.powerKw(headM);
    }
}
