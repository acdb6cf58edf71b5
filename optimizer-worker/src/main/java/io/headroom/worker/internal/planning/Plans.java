package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.PlanCheck;
import io.headroom.domain.internal.basin.Step;
import io.headroom.domain.internal.plant.Band;
import io.headroom.worker.internal.planner.ForwardPass;
import io.headroom.worker.internal.planner.PlannedStep;
import io.headroom.worker.internal.planner.Problem;
import io.headroom.worker.internal.planner.WaterValue;
import java.util.List;
import java.util.Optional;

/** What a whole plan comes to. */
public final class Plans {
    private Plans() {}

    /** The most water that the plan leaves above the band because inflow passes capacity. A high start alone is none. */
    public static double shortfallM3(Basin basin, List<PlannedStep> plan) {
        double mostM3 = 0;
        for (PlannedStep planned : plan) {
            Step step = planned.step();
            if (step.endLevelM() > planned.from().levelM()) {
                double highM = basin.bands().at(step.end()).highM() + Band.TOLERANCE_M;
                mostM3 = Math.max(
                        mostM3,
                        basin.storage().volumeM3(step.endLevelM())
                                - basin.storage().volumeM3(highM));
            }
        }
        return mostM3;
    }

    /** Plans the whole horizon, and throws unless the plan passes the independent check. */
    public static List<PlannedStep> checked(Problem problem, BasinState start) {
        List<PlannedStep> plan = ForwardPass.plan(new WaterValue(problem), start);
        firstFault(problem, plan).ifPresent(fault -> {
            throw new IllegalStateException("the plan failed its check: " + fault);
        });
        return plan;
    }

    /** The independent check's verdict. */
    static Optional<String> firstFault(Problem problem, List<PlannedStep> plan) {
        return PlanCheck.firstFault(
                problem.basin(),
                problem.limitKw(),
                plan.get(0).from(),
                plan.stream().map(PlannedStep::step).toList());
    }
}
