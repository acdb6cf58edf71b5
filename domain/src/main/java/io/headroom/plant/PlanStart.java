package io.headroom.plant;

import java.time.Instant;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Where a plan begins, and how much of it is needed.
 *
 * @param time when the plan begins, which may be part-way through a step of the horizon
 * @param measurement the plant's latest state, which may be some minutes older than {@code time}
 * @param actuators the modes and run timers to plan from. While an aFRR activation has moved the plant off its plan,
 *     these are what the actuators would be doing without it
 * @param conditions the conditions of the running step, with measured values in place of forecasts
 * @param tariffs the tariff of each step of the horizon. The first few may be newer than the horizon's own
 * @param steps the most steps that are needed
 * @param stepsWithAlternatives for how many of the first steps {@link Trajectory#alternatives} will be asked
 */
public record PlanStart(
        Instant time,
        Measurement measurement,
        List<ActuatorState> actuators,
        double[] conditions,
        IntFunction<StepTariff> tariffs,
        int steps,
        int stepsWithAlternatives) {

    /** The plant's state at some time, and what its actuators and its gate were doing then. */
    public record Measurement(Instant time, double[] state, ControlAction action) {}

    /** How old the measurement is when the plan begins; never negative. */
    public double measurementAgeS() {
        return Math.max(0, (time.toEpochMilli() - measurement.time.toEpochMilli()) / 1000.0);
    }

    public boolean isGateOpen() {
        return measurement.action.gateM3s() > 0;
    }
}
