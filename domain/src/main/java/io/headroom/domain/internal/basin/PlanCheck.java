package io.headroom.domain.internal.basin;

import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.Band;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs a schedule on the physics, pump by pump, with none of the planner's code. Nothing is dispatched without it. */
public final class PlanCheck {

    private static final double TOLERANCE = 1e-6;

    private final Basin basin;
    private final double limitKw;
    private final ActuatorState[] pumps;
    private double levelM;
    private boolean gateOpen;

    private PlanCheck(Basin basin, double limitKw, BasinState start) {
        this.basin = basin;
        this.limitKw = limitKw;
        pumps = start.pumps().toArray(ActuatorState[]::new);
        levelM = start.levelM();
        gateOpen = start.gateOpen();
    }

    /** The first rating, run time or water balance that the schedule breaks. */
    public static Optional<String> firstFault(Basin basin, double limitKw, BasinState start, List<BasinStep> steps) {
        var check = new PlanCheck(basin, limitKw, start);
        for (BasinStep basinStep : steps) {
            String fault = check.run(basinStep);
            if (fault != null) {
                return Optional.of("at " + basinStep.start() + " " + fault);
            }
        }
        return Optional.empty();
    }

    private @Nullable String run(BasinStep basinStep) {
        double headM = basin.headM(levelM, basinStep.boundary());
        for (int i = 0; i < pumps.length; i++) {
            Actuator actuator = basin.actuators().get(i);
            String fault = switchFault(actuator, pumps[i], basinStep.modes()[i], headM, basinStep);
            if (fault != null) {
                return "pump " + actuator.id() + " " + fault;
            }
        }
        double ratedM3s = 0;
        double ratedKw = 0;
        double pumpedM3s = 0;
        double powerKw = 0;
        for (int i = 0; i < pumps.length; i++) {
            Actuator actuator = basin.actuators().get(i);
            int mode = basinStep.modes()[i];
            pumps[i] = pumps[i].switchedTo(mode);
            if (mode != Actuator.OFF) {
                double output = actuator.rules().meanOutput(pumps[i].ageS(), basinStep.seconds());
                double flowM3s = actuator.modes().get(mode).flowM3s(headM);
                double kw = actuator.modes().get(mode).powerKw(headM);
                ratedM3s += flowM3s;
                ratedKw += kw;
                pumpedM3s += output * flowM3s;
                powerKw += output * kw;
            }
            pumps[i] = pumps[i].after(basinStep.seconds());
        }
        if (ratedM3s > basin.maxPumpedM3s() + TOLERANCE || ratedKw > limitKw + TOLERANCE) {
            return "the pumps pass the station's flow or power limit";
        }
        if (!(basinStep.gateM3s() >= 0
                && basinStep.gateM3s() <= basin.gateCapacityM3s(levelM, basinStep.boundary(), gateOpen) + TOLERANCE)) {
            return "the gate cannot pass " + basinStep.gateM3s() + " m3/s";
        }
        if (!(Math.abs(powerKw - basinStep.powerKw()) <= 0.01)) {
            return "the pumps take " + powerKw + " kW, not " + basinStep.powerKw();
        }
        gateOpen = basinStep.gateM3s() > 0;
        levelM = basin.levelAfterM(
                levelM, basinStep.boundary().inflowM3s() - pumpedM3s - basinStep.gateM3s(), basinStep.seconds());
        return Math.abs(levelM - basinStep.endLevelM()) <= Band.TOLERANCE_M
                ? null
                : "the level ends at " + levelM + " m, not " + basinStep.endLevelM();
    }

    private @Nullable String switchFault(
            Actuator actuator, ActuatorState state, int mode, double headM, BasinStep basinStep) {
        boolean isOut = !actuator.outages().isEmpty() && actuator.isOutDuring(basinStep.start(), basinStep.end());
        if (mode == Actuator.OFF) {
            if (!state.isRunning() || !state.isLocked(actuator.rules())) {
                return null;
            }
            // A rating overrules the minimum run time.
            boolean mustStop = isOut || !actuator.canRun(state.mode(), headM) || lockedPumpsPassALimit(headM);
            return mustStop ? null : "stops before its minimum run time";
        }
        if (isOut) {
            return "runs during its outage";
        }
        if (!actuator.canRun(mode, headM)) {
            return "runs at a head of " + headM + " m";
        }
        return !state.isRunning() && state.isLocked(actuator.rules()) ? "starts before its minimum rest" : null;
    }

    private boolean lockedPumpsPassALimit(double headM) {
        double lockedM3s = 0;
        double lockedKw = 0;
        for (int i = 0; i < pumps.length; i++) {
            Actuator actuator = basin.actuators().get(i);
            if (pumps[i].isRunning()
                    && pumps[i].isLocked(actuator.rules())
                    && actuator.canRun(pumps[i].mode(), headM)) {
                lockedM3s += actuator.modes().get(pumps[i].mode()).flowM3s(headM);
                lockedKw += actuator.modes().get(pumps[i].mode()).powerKw(headM);
            }
        }
        return lockedKw > limitKw || lockedM3s > basin.maxPumpedM3s();
    }
}
