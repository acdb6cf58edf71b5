package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.Band;
import io.headroom.plant.PlanLimit;
import io.headroom.plant.StepTariff;

/** Finds the limit that constrains a planned step. If several do, it names the one that matters most to an operator. */
final class BindingLimits {
    /** Interpolation spreads a limit over a few cells, so a level this close to a limit counts as being on it. */
    private static final int NEAR_CELLS = 3;

    private BindingLimits() {}

    static PlanLimit of(
            WaterValue value, int index, BasinState from, BasinStep step, StepTariff tariff, double waterEurM3) {
        BasinProblem problem = value.problem;
        double nearM = NEAR_CELLS * problem.gridM();
        Band band = problem.bandAfter(index);
        PlanLimit onPumps = pumpLimit(problem, index, from, step);
        if (step.endLevelM() > band.high() + problem.gridM() && step.endLevelM() > from.levelM()) {
            return onPumps != PlanLimit.NONE
                    ? onPumps
                    : isAtConnectionLimit(problem, from, step) ? PlanLimit.GRID_CONNECTION : PlanLimit.CAPACITY;
        }
        if (step.endLevelM() > band.high() - nearM) {
            return PlanLimit.HIGH_LEVEL;
        }
        if (step.endLevelM() < band.low() + nearM) {
            return PlanLimit.LOW_LEVEL;
        }
        if (index == problem.steps() - 1
                && step.endLevelM() > problem.maxEndLevelM().orElse(Double.POSITIVE_INFINITY) - nearM) {
            return PlanLimit.END_LEVEL;
        }
        if (value.penalties.isPenaltyPrice(waterEurM3) && waterEurM3 > 0) {
            return PlanLimit.CAPACITY;
        }
        if (tariff.minKw() > 0 || Double.isFinite(tariff.maxKw())) {
            return PlanLimit.RESERVE;
        }
        return onPumps == PlanLimit.NONE && isAtConnectionLimit(problem, from, step)
                ? PlanLimit.GRID_CONNECTION
                : onPumps;
    }

    private static PlanLimit pumpLimit(BasinProblem problem, int index, BasinState from, BasinStep step) {
        double headM = problem.basin().headM(from.levelM(), step.boundary());
        for (int i = 0; i < step.modes().length; i++) {
            Actuator pump = problem.basin().pumps().get(i);
            ActuatorState state = from.pumps().get(i);
            if (problem.isOutOfService(pump, index)) {
                return PlanLimit.OUTAGE;
            }
            if (headM > pump.maxHeadM() || (headM < pump.minHeadM() && step.gateM3s() == 0)) {
                return PlanLimit.HEAD;
            }
            if (state.isLocked(pump.rules())) {
                return state.isRunning() ? PlanLimit.MIN_RUN : PlanLimit.MIN_REST;
            }
        }
        return PlanLimit.NONE;
    }

    /** Whether one more pump of average power would exceed the grid connection's rating. */
    private static boolean isAtConnectionLimit(BasinProblem problem, BasinState from, BasinStep step) {
        if (Double.isInfinite(problem.limitKw())) {
            return false;
        }
        double maxKw = problem.basin().maxPowerKw(problem.basin().headM(from.levelM(), step.boundary()));
        return maxKw > problem.limitKw() && step.powerKw() + maxKw / step.modes().length > problem.limitKw();
    }
}
