package io.headroom.worker.internal.planning.basin;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.dp.BasinValueFunction;
import io.headroom.plant.Horizon;
import io.headroom.plant.PlanStart;
import io.headroom.plant.PlantModel;
import io.headroom.plant.Trajectory;
import io.headroom.plant.ValueFunction;
import io.headroom.schemas.Outlook;
import io.headroom.worker.internal.planning.asset.PlanMethod;

/**
 * Plans a linked basin under its network's joint plan.
 *
 * @param jointOutlook the basin's outlook, with the joint plan written into it
 * @param extraInflowM3s by step: how much more than the joint plan the basins upstream now discharge into this one
 */
record LinkedPlanMethod(Outlook jointOutlook, double[] extraInflowM3s) implements PlanMethod {
    @Override
    public ValueFunction solve(PlantModel model, Horizon horizon) {
        return BasinValueFunction.solve((Basin) model, horizon, JointOutlooks.couplingCosts(jointOutlook));
    }

    @Override
    public Trajectory rollOut(ValueFunction valueFunction, PlanStart start) {
        return ((BasinValueFunction) valueFunction).rollOut(start, step -> extraInflowM3s[step]);
    }
}
