package io.headroom.domain.internal.basin;

import io.headroom.domain.internal.plant.PlanCheck;
import io.headroom.plant.ControlAction;
import io.headroom.plant.PlanLimit;
import io.headroom.plant.Trajectory;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Applies {@link PlanCheck} to a schedule that was made outside the pipeline, such as that of a benchmark. */
public final class BasinScheduleCheck {
    private BasinScheduleCheck() {}

    /** Describes the first rating, run time or water balance that the schedule breaks. */
    public static Optional<String> firstFault(Basin basin, double limitKw, BasinState start, List<BasinStep> schedule) {
        List<Trajectory.Step> steps = new ArrayList<>();
        double levelM = start.levelM();
        for (BasinStep step : schedule) {
            steps.add(new Trajectory.Step(
                    step.start(),
                    step.seconds(),
                    new double[] {levelM},
                    step.boundary().toArray(),
                    new ControlAction(step.modes(), step.gateM3s()),
                    step.powerKw(),
                    step.powerKw(),
                    new double[] {step.endLevelM()},
                    0,
                    PlanLimit.NONE));
            levelM = step.endLevelM();
        }
        return new PlanCheck(basin, basin.nominalFactors(), limitKw, Set.of())
                .firstFault(start.pumps(), start.gateOpen(), steps);
    }
}
