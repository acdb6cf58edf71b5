package io.headroom.domain.internal.fleet;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Pump;
import io.headroom.domain.internal.basin.PumpMode;
import io.headroom.domain.internal.basin.PumpState;
import io.headroom.domain.internal.time.Quarters;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** A plant's own start and stop levels, which take over whenever no command holds. */
public final class LocalControl {
    private LocalControl() {}

    /** Each pump's wanted mode: all at their strongest from the start level until the stop level. */
    public static int[] modes(Asset asset, double levelM, double headM, PumpState[] pumps) {
        return modes(
                asset,
                runs(asset.basin(), levelM, Arrays.stream(pumps).anyMatch(PumpState::isRunning)),
                headM,
                pumps,
                pump -> true);
    }

    public static boolean runs(Basin basin, double levelM, boolean isRunning) {
        return levelM >= basin.levelControl().startM()
                || (levelM > basin.levelControl().stopM() && isRunning);
    }

    /** All usable pumps at their strongest, or none, within run times and the station's limits. */
    public static int[] modes(Asset asset, boolean runs, double headM, PumpState[] pumps, IntPredicate isUsable) {
        Basin basin = asset.basin();
        int[] modes = new int[pumps.length];
        double flowLeftM3s = basin.maxPumpedM3s();
        double powerLeftKw = asset.connection().limitKw();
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

    /** The gate drains whatever it can, down to the stop level. */
    public static double gateM3s(Basin basin, double levelM, double inflowM3s) {
        double aboveM3 = basin.storage().volumeM3(levelM)
                - basin.storage().volumeM3(basin.levelControl().stopM());
        return Math.max(0, inflowM3s + aboveM3 / Quarters.SECONDS);
    }
}
