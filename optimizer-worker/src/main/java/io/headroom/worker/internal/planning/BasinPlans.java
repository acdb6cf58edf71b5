package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.domain.internal.basin.PlanCheck;
import io.headroom.plant.Band;
import io.headroom.worker.internal.planner.BasinProblem;
import io.headroom.worker.internal.planner.ForwardPass;
import io.headroom.worker.internal.planner.PlannedStep;
import io.headroom.worker.internal.planner.WaterValue;
import java.util.List;
import java.util.Optional;

/** What a whole plan comes to. */
public final class BasinPlans {
    private BasinPlans() {}

    /** The most water that the plan leaves above the band because inflow passes capacity. A high start alone is none. */
    public static double shortfallM3(Basin basin, List<PlannedStep> plan) {
        double mostM3 = 0;
        for (PlannedStep planned : plan) {
            BasinStep basinStep = planned.basinStep();
            if (basinStep.endLevelM() > planned.from().levelM()) {
                double highM = basin.bands().at(basinStep.end()).high() + Band.TOLERANCE_M;
                mostM3 = Math.max(
                        mostM3,
                        basin.storageCurve().volumeM3(basinStep.endLevelM())
                                - basin.storageCurve().volumeM3(highM));
            }
        }
        return mostM3;
    }

    /** Plans the whole horizon, and throws unless the plan passes the independent check. */
    public static List<PlannedStep> solveAndCheck(BasinProblem basinProblem, BasinState start) {
        List<PlannedStep> plan = ForwardPass.plan(new WaterValue(basinProblem), start);
        firstFault(basinProblem, plan).ifPresent(fault -> {
            throw new IllegalStateException("the plan failed its check: " + fault);
        });
        return plan;
    }

    /** The independent check's verdict. */
    static Optional<String> firstFault(BasinProblem basinProblem, List<PlannedStep> plan) {
        return PlanCheck.firstFault(
                basinProblem.basin(),
                basinProblem.limitKw(),
                plan.get(0).from(),
                plan.stream().map(PlannedStep::basinStep).toList());
    }
}
