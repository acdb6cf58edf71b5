package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.plant.PlanLimit;
import java.util.List;

/**
 * One step of a basin's plan, with the reasons for it.
 *
 * @param from the state at the start of the step
 * @param steadyKw the power once the pumps are up to speed
 * @param waterEurM3 what one more m³ at the end of the step would cost
 * @param alternatives the other ways to run the pumps; empty unless the step is part of a ladder
 */
public record PlannedStep(
        BasinState from,
        BasinStep step,
        double steadyKw,
        double waterEurM3,
        PlanLimit limit,
        List<Alternative> alternatives) {
    /** Returns the flow that leaves through the pumps and the gate together. */
    public double dischargedM3s(Basin basin) {
        return step.boundary().inflowM3s()
                + (basin.storage().volumeM3(from.levelM()) - basin.storage().volumeM3(step.endLevelM()))
                        / step.seconds();
    }

    /**
     * A combination of pumps other than the planned one.
     *
     * @param extraKw how much more power it takes than the plan, at full speed
     * @param extraM3s how much more it pumps than the plan
     * @param breakEvenEurMwh the price at which it costs the same as the plan, start costs included
     */
    public record Alternative(int[] modes, double extraKw, double extraM3s, double breakEvenEurMwh) {}
}
