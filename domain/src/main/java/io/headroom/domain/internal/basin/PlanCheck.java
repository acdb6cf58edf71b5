package io.headroom.domain.internal.basin;

import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpState;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs a schedule on the physics, pump by pump, with none of the planner's code. Nothing is dispatched without it. */
public final class PlanCheck {

    private static final double TOLERANCE = 1e-6;

    private final Basin basin;
    private final double limitKw;
    private final PumpState[] pumps;
    private double levelM;
    private boolean gateOpen;

    private PlanCheck(Basin basin, double limitKw, BasinState start) {
        this.basin = basin;
        this.limitKw = limitKw;
        pumps = start.pumps().toArray(PumpState[]::new);
        levelM = start.levelM();
        gateOpen = start.gateOpen();
    }

    /** The first rating, run time or water balance that the schedule breaks. */
    public static Optional<String> firstFault(Basin basin, double limitKw, BasinState start, List<Step> steps) {
        var check = new PlanCheck(basin, limitKw, start);
        for (Step step : steps) {
            String fault = check.run(step);
            if (fault != null) {
                return Optional.of("at " + step.start() + " " + fault);
            }
        }
        return Optional.empty();
    }

    private @Nullable String run(Step step) {
        double headM = basin.headM(levelM, step.weather());
        for (int i = 0; i < pumps.length; i++) {
            Pump pump = basin.pumps().get(i);
            String fault = switchFault(pump, pumps[i], step.modes()[i], headM, step);
            if (fault != null) {
                return "pump " + pump.id() + " " + fault;
            }
        }
        double ratedM3s = 0;
        double ratedKw = 0;
        double pumpedM3s = 0;
        double powerKw = 0;
        for (int i = 0; i < pumps.length; i++) {
            Pump pump = basin.pumps().get(i);
            int mode = step.modes()[i];
            pumps[i] = pumps[i].switchedTo(mode);
            if (mode != Pump.OFF) {
                double output = pump.rules().meanOutput(pumps[i].ageS(), step.seconds());
                double flowM3s = pump.modes().get(mode).flowM3s(headM);
                double kw = pump.modes().get(mode).powerKw(headM);
                ratedM3s += flowM3s;
                ratedKw += kw;
                pumpedM3s += output * flowM3s;
                powerKw += output * kw;
            }
            pumps[i] = pumps[i].after(step.seconds());
        }
        if (ratedM3s > basin.maxPumpedM3s() + TOLERANCE || ratedKw > limitKw + TOLERANCE) {
            return "the pumps pass the station's flow or power limit";
        }
        if (!(step.gateM3s() >= 0
                && step.gateM3s() <= basin.gateCapacityM3s(levelM, step.weather(), gateOpen) + TOLERANCE)) {
            return "the gate cannot pass " + step.gateM3s() + " m3/s";
        }
        if (!(Math.abs(powerKw - step.powerKw()) <= 0.01)) {
            return "the pumps take " + powerKw + " kW, not " + step.powerKw();
        }
        gateOpen = step.gateM3s() > 0;
        levelM = basin.levelAfterM(levelM, step.weather().inflowM3s() - pumpedM3s - step.gateM3s(), step.seconds());
        return Math.abs(levelM - step.endLevelM()) <= Band.TOLERANCE_M
                ? null
                : "the level ends at " + levelM + " m, not " + step.endLevelM();
    }

    private @Nullable String switchFault(Pump pump, PumpState state, int mode, double headM, Step step) {
        boolean isOut = !pump.outages().isEmpty() && pump.isOutDuring(step.start(), step.end());
        if (mode == Pump.OFF) {
            if (!state.isRunning() || !state.isLocked(pump.rules())) {
                return null;
            }
            // A rating overrules the minimum run time.
            boolean mustStop = isOut || !pump.canRun(state.mode(), headM) || lockedPumpsPassALimit(headM);
            return mustStop ? null : "stops before its minimum run time";
        }
        if (isOut) {
            return "runs during its outage";
        }
        if (!pump.canRun(mode, headM)) {
            return "runs at a head of " + headM + " m";
        }
        return !state.isRunning() && state.isLocked(pump.rules()) ? "starts before its minimum rest" : null;
    }

    private boolean lockedPumpsPassALimit(double headM) {
        double lockedM3s = 0;
        double lockedKw = 0;
        for (int i = 0; i < pumps.length; i++) {
            Pump pump = basin.pumps().get(i);
            if (pumps[i].isRunning() && pumps[i].isLocked(pump.rules()) && pump.canRun(pumps[i].mode(), headM)) {
                lockedM3s += pump.modes().get(pumps[i].mode()).flowM3s(headM);
                lockedKw += pump.modes().get(pumps[i].mode()).powerKw(headM);
            }
        }
        return lockedKw > limitKw || lockedM3s > basin.maxPumpedM3s();
    }
}
