package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Pump;
import io.headroom.domain.internal.basin.PumpMode;
import io.headroom.domain.internal.basin.PumpState;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import java.util.Arrays;

/** A plant's own start and stop levels, which take over whenever no command holds. */
final class LocalControl {
    private LocalControl() {}

    /** Each pump's wanted mode: all at their strongest from the start level, within the station's limits, until the stop level. */
    static int[] modes(Asset asset, double levelM, double headM, PumpState[] pumps) {
        Basin basin = asset.basin();
        boolean runs = levelM >= basin.levelControl().startM()
                || (levelM > basin.levelControl().stopM()
                        && Arrays.stream(pumps).anyMatch(PumpState::isRunning));
        int[] modes = new int[pumps.length];
        double flowLeftM3s = basin.maxPumpedM3s();
        double powerLeftKw = asset.connection().limitKw();
        for (int i = 0; i < modes.length; i++) {
            Pump pump = basin.pumps().get(i);
            modes[i] = Pump.OFF;
            double flowM3s = 0;
            for (int mode = 0;
                    (pumps[i].isLocked(pump.rules()) ? pumps[i].isRunning() : runs)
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

    /** The gate drains whatever it can, down to the stop level. */
    static double gateM3s(Basin basin, double levelM, double inflowM3s) {
        double aboveM3 = basin.storage().volumeM3(levelM)
                - basin.storage().volumeM3(basin.levelControl().stopM());
        return Math.max(0, inflowM3s + aboveM3 / Quarters.SECONDS);
    }
}
