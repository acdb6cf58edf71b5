package io.headroom.worker.internal.baseline;

import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.Step;
import io.headroom.domain.internal.market.Tariff;
import io.headroom.worker.internal.planner.Problem;
import io.headroom.worker.internal.planner.Tracking;
import io.headroom.worker.internal.planner.WaterValue;
import java.util.Collections;
import java.util.List;

/**
 * Makes a frozen-head solution feasible on the exact physics, with as little change as possible. Each step keeps the
 * solution's pumps and gate flow if the band and the end level can still be met afterwards. Otherwise it takes the
 * nearest choice that can meet them.
 */
public final class Repair {
    private Repair() {}

    public static List<Step> of(Problem problem, double startLevelM, FrozenHeadMilp.Answer answer) {
        // Without prices, the water value holds only the penalties, so it tells what is still feasible.
        var feasibility = new WaterValue(Problem.plain(
                problem.basin(),
                problem.start(),
                problem.stepS(),
                problem.weather(),
                Collections.nCopies(problem.steps(), Tariff.flat(0)),
                problem.gridM() / 10,
                problem.endAtMostM()));
        return Tracking.follow(
                feasibility,
                BasinState.atRest(problem.basin(), startLevelM),
                step -> new Tracking.Wish(answer.counts().get(step), answer.endLevelsM()[step]));
    }
}
