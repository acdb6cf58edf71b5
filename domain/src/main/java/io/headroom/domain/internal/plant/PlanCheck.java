package io.headroom.domain.internal.plant;

import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.ControlInput;
import io.headroom.plant.Horizon;
import io.headroom.plant.PlantModel;
import io.headroom.plant.Trajectory;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs a plan again on the plant's physics, actuator by actuator, without any of the planner's code. No plan of any
 * kind of plant is dispatched unless it passes.
 *
 * @param factors the estimator's factors on the plant's parameters
 * @param limitKw the most power that the grid connection takes
 * @param unavailable the ids of the actuators that may not run
 */
public record PlanCheck(PlantModel model, double[] factors, double limitKw, Set<String> unavailable) {
    private static final double ROUNDING = 1e-6;
    private static final double POWER_TOLERANCE_KW = 0.01;

    public PlanCheck(PlantModel model, Horizon horizon) {
        this(model, horizon.factors(), horizon.limitKw(), horizon.unavailable());
    }

    /**
     * Describes the first rating, run time or hard limit that the steps break, or the first step whose power or end
     * state is not what the physics gives.
     *
     * @param actuators the modes and run timers at the start of the first step
     */
    public Optional<String> firstFault(List<ActuatorState> actuators, boolean isGateOpen, List<Trajectory.Step> steps) {
        ActuatorState[] timers = actuators.toArray(ActuatorState[]::new);
        double[] state = steps.get(0).from();
        boolean isOpen = isGateOpen;
        for (Trajectory.Step step : steps) {
            double headM = model.headM(state, step.conditions());
            String fault = switchingFault(timers, step, headM);
            if (fault == null) {
                fault = ratingFault(state, step, headM, isOpen);
            }
            if (fault == null) {
                Arrays.setAll(timers, i -> timers[i].switchedTo(step.action().modes()[i]));
                var input = ControlInput.of(
                        model.actuators(), timers, headM, step.action().gateM3s(), step.seconds());
                double[] next = model.advance(state, factors, step.conditions(), input, step.seconds());
                fault = physicsFault(step, input, state, next);
                Arrays.setAll(timers, i -> timers[i].after(step.seconds()));
                state = next;
                isOpen = step.action().gateM3s() > 0;
            }
            if (fault != null) {
                return Optional.of("at " + step.start() + " " + fault);
            }
        }
        return Optional.empty();
    }

    private @Nullable String switchingFault(ActuatorState[] timers, Trajectory.Step step, double headM) {
        for (int i = 0; i < timers.length; i++) {
            String fault = switchingFault(timers, i, step, headM);
            if (fault != null) {
                return model.describe(model.actuators().get(i)) + " " + fault;
            }
        }
        return null;
    }

    private @Nullable String switchingFault(ActuatorState[] timers, int index, Trajectory.Step step, double headM) {
        Actuator actuator = model.actuators().get(index);
        ActuatorState timer = timers[index];
        int mode = step.action().modes()[index];
        boolean isOut = unavailable.contains(actuator.id())
                || (!actuator.outages().isEmpty() && actuator.isOutDuring(step.start(), step.end()));
        if (mode == Actuator.OFF) {
            if (!timer.isRunning() || !timer.isLocked(actuator.rules())) {
                return null;
            }
            // An outage or a rating overrules the minimum run time.
            boolean mustStop = isOut || !actuator.canRun(timer.mode(), headM) || lockedOnesPassALimit(timers, headM);
            return mustStop ? null : "stops before its minimum run time";
        }
        if (isOut) {
            return "runs during its outage";
        }
        if (!actuator.canRun(mode, headM)) {
            return "runs at a head of " + headM + " m";
        }
        return !timer.isRunning() && timer.isLocked(actuator.rules()) ? "starts before its minimum rest" : null;
    }

    /** Whether the actuators that are within their minimum run time would together pass the flow or the power limit. */
    private boolean lockedOnesPassALimit(ActuatorState[] timers, double headM) {
        double lockedM3s = 0;
        double lockedKw = 0;
        for (int i = 0; i < timers.length; i++) {
            Actuator actuator = model.actuators().get(i);
            if (timers[i].isRunning()
                    && timers[i].isLocked(actuator.rules())
                    && actuator.canRun(timers[i].mode(), headM)) {
                ActuatorMode mode = actuator.modes().get(timers[i].mode());
                lockedM3s += mode.flowM3s(headM);
                lockedKw += mode.powerKw(headM);
            }
        }
        // The planner scales flows by the pump factor, so right at the flow limit rounding may have gone either way.
        return lockedKw > limitKw || lockedM3s > model.maxPumpedM3s() - ROUNDING;
    }

    private @Nullable String ratingFault(double[] state, Trajectory.Step step, double headM, boolean isGateOpen) {
        ControlInput atSpeed = ControlInput.of(model.actuators(), step.action(), headM);
        if (atSpeed.powerKw() > limitKw + ROUNDING) {
            return "the plant passes the power limit of its connection";
        }
        if (atSpeed.pumpedM3s() > model.maxPumpedM3s() + ROUNDING) {
            return "the pumps pass the station's flow limit";
        }
        double gateM3s = step.action().gateM3s();
        return gateM3s >= 0 && gateM3s <= model.gateCapacityM3s(state, step.conditions(), isGateOpen) + ROUNDING
                ? null
                : "the gate cannot pass " + gateM3s + " m3/s";
    }

    private @Nullable String physicsFault(Trajectory.Step step, ControlInput input, double[] from, double[] to) {
        if (!(Math.abs(input.powerKw() - step.meanKw()) <= POWER_TOLERANCE_KW)) {
            return "the plant would take " + input.powerKw() + " kW, not the planned " + step.meanKw();
        }
        if (!Double.isFinite(Arrays.stream(to).sum())) {
            return "the plant's state is not a number";
        }
        if (!(Math.abs(to[0] - step.to()[0]) <= model.gauge().tolerance())) {
            return "the %s ends at %s %s, not at the planned %s"
                    .formatted(model.gauge().noun(), to[0], model.gauge().unit(), step.to()[0]);
        }
        return model.brokenLimit(from, to, factors, step.conditions(), input).orElse(null);
    }
}
