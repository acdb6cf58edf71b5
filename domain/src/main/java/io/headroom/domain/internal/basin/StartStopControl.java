package io.headroom.domain.internal.basin;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.ActuatorState;
import java.util.function.IntPredicate;

/** A station's local control on start and stop levels, which runs whenever no command is valid. */
public final class StartStopControl {
    private StartStopControl() {}

    /** True from when the water reaches the start level until it is back at the stop level. */
    public static boolean shouldPump(Basin basin, double levelM, boolean isRunning) {
        return levelM >= basin.startStopLevels().startM()
                || (levelM > basin.startStopLevels().stopM() && isRunning);
    }

    /**
     * The mode of each pump: its strongest if the station should pump, and otherwise off. Minimum run and rest times
     * and the station's flow and power limits are kept.
     */
    public static int[] modes(
            Basin basin, double limitKw, boolean runs, double headM, ActuatorState[] pumps, IntPredicate isUsable) {

        int[] modes = new int[pumps.length];
        double flowLeftM3s = basin.maxPumpedM3s();
        double powerLeftKw = limitKw;
        for (int i = 0; i < modes.length; i++) {
            Actuator pump = basin.pumps().get(i);
            modes[i] = Actuator.OFF;
            double flowM3s = 0;
            for (int mode = 0;
                    isUsable.test(i)
                            && (pumps[i].isLocked(pump.rules()) ? pumps[i].isRunning() : runs)
                            && mode < pump.modes().size();
                    mode++) {
                ActuatorMode curve = pump.modes().get(mode);
                if (pump.canRun(mode, headM)
                        && curve.flowM3s(headM) > flowM3s
                        && curve.flowM3s(headM) <= flowLeftM3s
                        && curve.powerKw(headM) <= powerLeftKw) {
                    modes[i] = mode;
                    flowM3s = curve.flowM3s(headM);
                }
            }
            flowLeftM3s -= flowM3s;
            powerLeftKw -=
                    modes[i] == Actuator.OFF ? 0 : pump.modes().get(modes[i]).powerKw(headM);
        }
        return modes;
    }

    /** The gate flow that would bring the basin down to the stop level in a quarter-hour. */
    public static double gateM3s(Basin basin, double levelM, double inflowM3s) {
        double aboveM3 = basin.storage().volumeM3(levelM)
                - basin.storage().volumeM3(basin.startStopLevels().stopM());
        return Math.max(0, inflowM3s + aboveM3 / Quarters.SECONDS);
    }
}
