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
            WaterValue value,
            int index,
            BasinState from,
            BasinStep basinStep,
            StepTariff stepTariff,
            double waterEurM3) {
        BasinProblem basinProblem = value.basinProblem;
        double nearM = NEAR_CELLS * basinProblem.gridM();
        Band band = basinProblem.bandAfter(index);
        PlanLimit onPumps = pumpLimit(basinProblem, index, from, basinStep);
        if (basinStep.endLevelM() > band.high() + basinProblem.gridM() && basinStep.endLevelM() > from.levelM()) {
            return onPumps != PlanLimit.NONE
                    ? onPumps
                    : isAtConnectionLimit(basinProblem, from, basinStep)
                            ? PlanLimit.GRID_CONNECTION
                            : PlanLimit.CAPACITY;
        }
        if (basinStep.endLevelM() > band.high() - nearM) {
            return PlanLimit.HIGH_LEVEL;
        }
        if (basinStep.endLevelM() < band.low() + nearM) {
            return PlanLimit.LOW_LEVEL;
        }
        if (index == basinProblem.steps() - 1
                && basinStep.endLevelM() > basinProblem.maxEndLevelM().orElse(Double.POSITIVE_INFINITY) - nearM) {
            return PlanLimit.END_LEVEL;
        }
        if (value.bandPenalties.isPenaltyPrice(waterEurM3) && waterEurM3 > 0) {
            return PlanLimit.CAPACITY;
        }
        if (stepTariff.minKw() > 0 || Double.isFinite(stepTariff.maxKw())) {
            return PlanLimit.RESERVE;
        }
        return onPumps == PlanLimit.NONE && isAtConnectionLimit(basinProblem, from, basinStep)
                ? PlanLimit.GRID_CONNECTION
                : onPumps;
    }

    private static PlanLimit pumpLimit(BasinProblem basinProblem, int index, BasinState from, BasinStep basinStep) {
        double headM = basinProblem.basin().headM(from.levelM(), basinStep.boundary());
        for (int i = 0; i < basinStep.modes().length; i++) {
            Actuator actuator = basinProblem.basin().actuators().get(i);
            ActuatorState state = from.pumps().get(i);
            if (basinProblem.isOutOfService(actuator, index)) {
                return PlanLimit.OUTAGE;
            }
            if (headM > actuator.maxHeadM() || (headM < actuator.minHeadM() && basinStep.gateM3s() == 0)) {
                return PlanLimit.HEAD;
            }
            if (state.isLocked(actuator.rules())) {
                return state.isRunning() ? PlanLimit.MIN_RUN : PlanLimit.MIN_REST;
            }
        }
        return PlanLimit.NONE;
    }

    /** Whether one more pump of average power would exceed the grid connection's rating. */
    private static boolean isAtConnectionLimit(BasinProblem basinProblem, BasinState from, BasinStep basinStep) {
        if (Double.isInfinite(basinProblem.limitKw())) {
            return false;
        }
        double mostKw =
                basinProblem.basin().maxPowerKw(basinProblem.basin().headM(from.levelM(), basinStep.boundary()));
        return mostKw > basinProblem.limitKw()
                && basinStep.powerKw() + mostKw / basinStep.modes().length > basinProblem.limitKw();
    }
}
