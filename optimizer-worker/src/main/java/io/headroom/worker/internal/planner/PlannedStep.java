package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.Step;
import io.headroom.schemas.BindingLimit;
import java.util.List;

/**
 * A step of a plan, and why it is so.
 *
 * @param from the state at its start
 * @param steadyKw its power once the pumps are up to speed
 * @param waterEurM3 what one more m³ at its end would cost
 * @param alternatives the other ways to spend it; only worked out for a ladder's steps
 */
public record PlannedStep(
        BasinState from,
        Step step,
        double steadyKw,
        double waterEurM3,
        BindingLimit limit,
        List<Alternative> alternatives) {
    /** What leaves through the pumps and the gate. */
    public double dischargedM3s(Basin basin) {
        return step.weather().inflowM3s()
                + (basin.storage().volumeM3(from.levelM()) - basin.storage().volumeM3(step.endLevelM()))
                        / step.seconds();
    }

    /**
     * Another combination of pumps.
     *
     * @param extraKw more than the plan takes, at full speed
     * @param extraM3s more than the plan pumps
     * @param breakEvenEurMwh the price at which it costs the same as the plan, start costs included
     */
    public record Alternative(int[] modes, double extraKw, double extraM3s, double breakEvenEurMwh) {}
}
