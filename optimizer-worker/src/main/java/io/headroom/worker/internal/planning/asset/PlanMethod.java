package io.headroom.worker.internal.planning.asset;

import io.headroom.plant.Horizon;
import io.headroom.plant.PlanStart;
import io.headroom.plant.PlantModel;
import io.headroom.plant.Trajectory;
import io.headroom.plant.ValueFunction;

/** How a plan is solved and rolled out. A planner of several assets at once uses this to couple their plans. */
public interface PlanMethod {
    /** Leaves solving and rolling out to the plant's own model. */
    PlanMethod STANDALONE = new PlanMethod() {
        @Override
        public ValueFunction solve(PlantModel model, Horizon horizon) {
            return model.solve(horizon);
        }

        @Override
        public Trajectory rollOut(ValueFunction valueFunction, PlanStart start) {
            return valueFunction.rollOut(start);
        }
    };

    ValueFunction solve(PlantModel model, Horizon horizon);

    /** Rolls out a value function that {@link #solve} of this same object has returned. */
    Trajectory rollOut(ValueFunction valueFunction, PlanStart start);
}
