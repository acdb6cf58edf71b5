package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Storage;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.plant.Band;

/**
 * Finds the highest volume, at the end of each step, from which full discharge still keeps the band and the end level.
 *
 * <p>The cost to go has a sharp kink at that boundary. Interpolating across the kink would leak some of the penalty one
 * cell further with every step, and plans would keep a needless distance from it. Each step's grid is therefore shifted
 * to put a node on the boundary.
 */
final class Brink {
    /** Covers the error that the backward pass makes by interpolating the pump curves linearly. */
    private static final double SLACK_CELLS = 0.004;

    private static final int ROUNDS = 2;

    private Brink() {}

    static Grid[] grids(Problem problem, Station station) {
        Storage storage = problem.basin().storage();
        var plain = new Grid(problem);
        var duty = new Duty(station);
        Grid[] grids = new Grid[problem.steps()];
        double brinkM3 = storage.volumeM3(Math.min(
                problem.bandAfter(grids.length - 1).highM(),
                problem.endAtMostM().orElse(Double.POSITIVE_INFINITY)));
        for (int step = grids.length - 1; step >= 0; step--) {
            Band band = problem.bandAfter(step);
            brinkM3 = Math.max(storage.volumeM3(band.lowM()), Math.min(storage.volumeM3(band.highM()), brinkM3));
            grids[step] = plain.through(brinkM3, storage);
            double afterM3 = brinkM3;
            // The outflow depends only weakly on the level that is sought, so a few iterations are enough.
            for (int round = 0;
                    round < ROUNDS && storage.levelM(brinkM3) <= band.highM() + 2 * problem.gridM();
                    round++) {
                double netM3s = mostOutflowM3s(problem, duty, step, storage.levelM(brinkM3))
                        - problem.weather().get(step).inflowM3s();
                brinkM3 = afterM3 + netM3s * problem.stepS() - SLACK_CELLS * plain.cellM3;
            }
        }
        return grids;
    }

    private static double mostOutflowM3s(Problem problem, Duty duty, int step, double levelM) {
        Basin basin = problem.basin();
        Weather weather = problem.weather().get(step);
        duty.set(problem, step, basin.headM(levelM, weather));
        return duty.mostM3s() + basin.gateCapacityM3s(levelM, weather, false);
    }
}
