package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.StorageCurve;
import io.headroom.plant.Band;

/**
 * Finds the highest volume, at the end of each step, from which full discharge still keeps the band and the end level.
 *
 * <p>The cost to go has a sharp kink at that boundary. Interpolating across the kink would leak some of the penalty one
 * cell further with every step, and plans would keep a needless distance from it. Each step's grid is therefore shifted
 * to put a node on the boundary.
 */
final class FeasibilityBoundary {
    /** Covers the error that the backward pass makes by interpolating the pump curves linearly. */
    private static final double SLACK_CELLS = 0.004;

    private static final int ITERATIONS = 2;

    private FeasibilityBoundary() {}

    static VolumeGrid[] alignedGrids(BasinProblem problem, PumpCombinations pumpCombinations) {
        StorageCurve storage = problem.basin().storage();
        var plain = new VolumeGrid(problem);
        var operatingPoints = new OperatingPoints(pumpCombinations);
        VolumeGrid[] grids = new VolumeGrid[problem.steps()];
        double brinkM3 = storage.volumeM3(Math.min(
                problem.bandAfter(grids.length - 1).high(),
                problem.maxEndLevelM().orElse(Double.POSITIVE_INFINITY)));
        for (int step = grids.length - 1; step >= 0; step--) {
            Band band = problem.bandAfter(step);
            brinkM3 = Math.max(storage.volumeM3(band.low()), Math.min(storage.volumeM3(band.high()), brinkM3));
            grids[step] = plain.alignedTo(brinkM3, storage);
            double afterM3 = brinkM3;
            // The outflow depends only weakly on the level that is sought, so a few iterations are enough.
            for (int round = 0;
                    round < ITERATIONS && storage.levelM(brinkM3) <= band.high() + 2 * problem.gridM();
                    round++) {
                double netM3s = maxOutflowM3s(problem, operatingPoints, step, storage.levelM(brinkM3))
                        - problem.conditions().get(step).inflowM3s();
                brinkM3 = afterM3 + netM3s * problem.stepS() - SLACK_CELLS * plain.cellM3;
            }
        }
        return grids;
    }

    private static double maxOutflowM3s(
            BasinProblem problem, OperatingPoints operatingPoints, int step, double levelM) {
        Basin basin = problem.basin();
        BoundaryConditions boundary = problem.conditions().get(step);
        operatingPoints.evaluateAt(problem, step, basin.headM(levelM, boundary));
        return operatingPoints.maxFlowM3s() + basin.gateCapacityM3s(levelM, boundary, false);
    }
}
