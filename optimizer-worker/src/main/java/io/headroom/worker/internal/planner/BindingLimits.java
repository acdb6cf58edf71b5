package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.Step;
import io.headroom.domain.internal.market.Tariff;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpState;
import io.headroom.schemas.BindingLimit;

/** Finds the limit that constrains a planned step. If several do, it names the one that matters most to an operator. */
final class BindingLimits {
    /** Interpolation spreads a limit over a few cells, so a level this close to a limit counts as being on it. */
    private static final int NEAR_CELLS = 3;

    private BindingLimits() {}

    static BindingLimit of(WaterValue value, int index, BasinState from, Step step, Tariff tariff, double waterEurM3) {
        Problem problem = value.problem;
        double nearM = NEAR_CELLS * problem.gridM();
        Band band = problem.bandAfter(index);
        BindingLimit onPumps = onPumps(problem, index, from, step);
        if (step.endLevelM() > band.highM() + problem.gridM() && step.endLevelM() > from.levelM()) {
            return onPumps != BindingLimit.NONE
                    ? onPumps
                    : isAtGridLimit(problem, from, step) ? BindingLimit.GRID_CONNECTION : BindingLimit.CAPACITY;
        }
        if (step.endLevelM() > band.highM() - nearM) {
            return BindingLimit.HIGH_LEVEL;
        }
        if (step.endLevelM() < band.lowM() + nearM) {
            return BindingLimit.LOW_LEVEL;
        }
        if (index == problem.steps() - 1
                && step.endLevelM() > problem.endAtMostM().orElse(Double.POSITIVE_INFINITY) - nearM) {
            return BindingLimit.END_LEVEL;
        }
        if (value.penalties.isAtStake(waterEurM3) && waterEurM3 > 0) {
            return BindingLimit.CAPACITY;
        }
        if (tariff.minKw() > 0 || Double.isFinite(tariff.maxKw())) {
            return BindingLimit.RESERVE;
        }
        return onPumps == BindingLimit.NONE && isAtGridLimit(problem, from, step)
                ? BindingLimit.GRID_CONNECTION
                : onPumps;
    }

    private static BindingLimit onPumps(Problem problem, int index, BasinState from, Step step) {
        double headM = problem.basin().headM(from.levelM(), step.weather());
        for (int i = 0; i < step.modes().length; i++) {
            Pump pump = problem.basin().pumps().get(i);
            PumpState state = from.pumps().get(i);
            if (problem.isOut(pump, index)) {
                return BindingLimit.OUTAGE;
            }
            if (headM > pump.maxHeadM() || (headM < pump.minHeadM() && step.gateM3s() == 0)) {
                return BindingLimit.HEAD;
            }
            if (state.isLocked(pump.rules())) {
                return state.isRunning() ? BindingLimit.MIN_RUN : BindingLimit.MIN_REST;
            }
        }
        return BindingLimit.NONE;
    }

    /** Whether one more pump of average power would exceed the grid connection's rating. */
    private static boolean isAtGridLimit(Problem problem, BasinState from, Step step) {
        if (Double.isInfinite(problem.limitKw())) {
            return false;
        }
        double mostKw = problem.basin().mostPowerKw(problem.basin().headM(from.levelM(), step.weather()));
        return mostKw > problem.limitKw() && step.powerKw() + mostKw / step.modes().length > problem.limitKw();
    }
}
