package io.headroom.domain.internal.basin;

import io.headroom.domain.internal.plant.PumpMode;

/** A mode of a worn pump, which lifts only a share of the stated flow for the same power. */
record WornMode(PumpMode stated, double share) implements PumpMode {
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
