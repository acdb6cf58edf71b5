package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinScheduleCheck;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.plant.Gauge;
import java.util.List;
import java.util.Optional;

/** Makes a basin's plan for a whole horizon, and measures its shortfall. */
public final class BasinPlans {
    private BasinPlans() {}

    /**
     * The most water that the plan has above the band while the level rises. Starting above the band is no shortfall.
     */
    public static double shortfallM3(Basin basin, List<PlannedStep> plan) {
        double maxM3 = 0;
        for (PlannedStep planned : plan) {
            BasinStep step = planned.step();
            if (step.endLevelM() > planned.from().levelM()) {
                double highM = basin.bands().at(step.end()).high() + Gauge.WATER_LEVEL.tolerance();
                maxM3 = Math.max(
                        maxM3,
                        basin.storage().volumeM3(step.endLevelM())
                                - basin.storage().volumeM3(highM));
            }
        }
        return maxM3;
    }

    /** Plans the whole horizon, and throws unless the plan passes the independent check. */
    public static List<PlannedStep> solveAndCheck(BasinProblem problem, BasinState start) {
        List<PlannedStep> plan = ForwardPass.plan(new WaterValue(problem), start);
        firstFault(problem, plan).ifPresent(fault -> {
            throw new IllegalStateException("the plan failed its check: " + fault);
        });
        return plan;
    }

    private static Optional<String> firstFault(BasinProblem problem, List<PlannedStep> plan) {
        return BasinScheduleCheck.firstFault(
                problem.basin(),
                problem.limitKw(),
                plan.get(0).from(),
                plan.stream().map(PlannedStep::step).toList());
    }
}
