package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.domain.internal.market.StepTariff;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.Band;
import io.headroom.schemas.BindingLimit;

/** Finds the limit that constrains a planned step. If several do, it names the one that matters most to an operator. */
final class BindingLimits {
    /** Interpolation spreads a limit over a few cells, so a level this close to a limit counts as being on it. */
    private static final int NEAR_CELLS = 3;

    private BindingLimits() {}

    static BindingLimit of(
            WaterValue value,
            int index,
            BasinState from,
            BasinStep basinStep,
            StepTariff stepTariff,
            double waterEurM3) {
        BasinProblem basinProblem = value.basinProblem;
        double nearM = NEAR_CELLS * basinProblem.gridM();
        Band band = basinProblem.bandAfter(index);
        BindingLimit onPumps = pumpLimit(basinProblem, index, from, basinStep);
        if (basinStep.endLevelM() > band.high() + basinProblem.gridM() && basinStep.endLevelM() > from.levelM()) {
            return onPumps != BindingLimit.NONE
                    ? onPumps
                    : isAtConnectionLimit(basinProblem, from, basinStep)
                            ? BindingLimit.GRID_CONNECTION
                            : BindingLimit.CAPACITY;
        }
        if (basinStep.endLevelM() > band.high() - nearM) {
            return BindingLimit.HIGH_LEVEL;
        }
        if (basinStep.endLevelM() < band.low() + nearM) {
            return BindingLimit.LOW_LEVEL;
        }
        if (index == basinProblem.steps() - 1
                && basinStep.endLevelM() > basinProblem.maxEndLevelM().orElse(Double.POSITIVE_INFINITY) - nearM) {
            return BindingLimit.END_LEVEL;
        }
        if (value.bandPenalties.isPenaltyPrice(waterEurM3) && waterEurM3 > 0) {
            return BindingLimit.CAPACITY;
        }
        if (stepTariff.minKw() > 0 || Double.isFinite(stepTariff.maxKw())) {
            return BindingLimit.RESERVE;
        }
        return onPumps == BindingLimit.NONE && isAtConnectionLimit(basinProblem, from, basinStep)
                ? BindingLimit.GRID_CONNECTION
                : onPumps;
    }

    private static BindingLimit pumpLimit(BasinProblem basinProblem, int index, BasinState from, BasinStep basinStep) {
        double headM = basinProblem.basin().headM(from.levelM(), basinStep.boundary());
        for (int i = 0; i < basinStep.modes().length; i++) {
            Actuator actuator = basinProblem.basin().actuators().get(i);
            ActuatorState state = from.pumps().get(i);
            if (basinProblem.isOutOfService(actuator, index)) {
                return BindingLimit.OUTAGE;
            }
            if (headM > actuator.maxHeadM() || (headM < actuator.minHeadM() && basinStep.gateM3s() == 0)) {
                return BindingLimit.HEAD;
            }
            if (state.isLocked(actuator.rules())) {
                return state.isRunning() ? BindingLimit.MIN_RUN : BindingLimit.MIN_REST;
            }
        }
        return BindingLimit.NONE;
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
