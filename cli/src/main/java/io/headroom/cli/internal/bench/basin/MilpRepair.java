package io.headroom.cli.internal.bench.basin;

import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.domain.internal.basin.dp.BasinProblem;
import io.headroom.domain.internal.basin.dp.WaterValue;
import io.headroom.plant.StepTariff;
import java.util.Collections;
import java.util.List;

/**
 * Makes a frozen-head solution feasible on the exact physics, with as little change as possible. Each step keeps the
 * solution's pumps and gate flow if the band and the end level can still be met afterwards. Otherwise it takes the
 * nearest choice that can meet them.
 */
public final class MilpRepair {
    private MilpRepair() {}

    public static List<BasinStep> repair(BasinProblem problem, double startLevelM, FrozenHeadMilp.Solution solution) {
        // Without prices, the water value holds only the penalties, so it tells what is still feasible.
        var feasibility = new WaterValue(BasinProblem.standalone(
                problem.basin(),
                problem.start(),
                problem.stepS(),
                problem.conditions(),
                Collections.nCopies(problem.steps(), StepTariff.flat(0)),
                problem.gridM() / 10,
                problem.maxEndLevelM()));
        return PlanFollower.follow(
                feasibility,
                BasinState.atRest(problem.basin(), startLevelM),
                step -> new PlanFollower.TargetStep(solution.counts().get(step), solution.endLevelsM()[step]));
    }
}
