package io.headroom.domain.internal.basin;

import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpMode;
import io.headroom.domain.internal.plant.PumpState;
import io.headroom.domain.internal.time.Quarters;
import java.util.function.IntPredicate;

/** A station's local control on start and stop levels, which runs whenever no command is valid. */
public final class LocalControl {
    private LocalControl() {}

    /** True from when the water reaches the start level until it is back at the stop level. */
    public static boolean runs(Basin basin, double levelM, boolean isRunning) {
        return levelM >= basin.levelControl().startM()
                || (levelM > basin.levelControl().stopM() && isRunning);
    }

    /**
     * The mode of each pump: its strongest if the station should pump, and otherwise off. Minimum run and rest times
     * and the station's flow and power limits are kept.
     */
    public static int[] modes(
            Basin basin, double limitKw, boolean runs, double headM, PumpState[] pumps, IntPredicate isUsable) {

        int[] modes = new int[pumps.length];
        double flowLeftM3s = basin.maxPumpedM3s();
        double powerLeftKw = limitKw;
        for (int i = 0; i < modes.length; i++) {
            Pump pump = basin.pumps().get(i);
            modes[i] = Pump.OFF;
            double flowM3s = 0;
            for (int mode = 0;
                    isUsable.test(i)
                            && (pumps[i].isLocked(pump.rules()) ? pumps[i].isRunning() : runs)
                            && mode < pump.modes().size();
                    mode++) {
                PumpMode curve = pump.modes().get(mode);
                if (pump.canRun(mode, headM)
                        && curve.flowM3s(headM) > flowM3s
                        && curve.flowM3s(headM) <= flowLeftM3s
                        && curve.powerKw(headM) <= powerLeftKw) {
                    modes[i] = mode;
                    flowM3s = curve.flowM3s(headM);
                }
            }
            flowLeftM3s -= flowM3s;
            powerLeftKw -= modes[i] == Pump.OFF ? 0 : pump.modes().get(modes[i]).powerKw(headM);
        }
        return modes;
    }

    /** The gate flow that would bring the basin down to the stop level in a quarter-hour. */
    public static double gateM3s(Basin basin, double levelM, double inflowM3s) {
        double aboveM3 = basin.storage().volumeM3(levelM)
                - basin.storage().volumeM3(basin.levelControl().stopM());
        return Math.max(0, inflowM3s + aboveM3 / Quarters.SECONDS);
    }
}
