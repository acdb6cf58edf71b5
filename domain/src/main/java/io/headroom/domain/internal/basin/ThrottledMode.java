package io.headroom.domain.internal.basin;

import io.headroom.plant.ActuatorMode;

/** A flow setting of a throttled pump, as a share of the flow range that its working area allows at the head. */
record ThrottledMode(String name, double share, WorkingArea area) implements ActuatorMode {
    @Override
    public double flowM3s(double headM) {
        return area.flowM3s(share, headM);
    }

    @Override
    public double powerKw(double headM) {
        return area.powerKw(flowM3s(headM), headM);
    }
}
