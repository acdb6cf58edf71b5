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

    static VolumeGrid[] alignedGrids(BasinProblem basinProblem, PumpCombinations pumpCombinations) {
        StorageCurve storageCurve = basinProblem.basin().storageCurve();
        var plain = new VolumeGrid(basinProblem);
        var operatingPoints = new OperatingPoints(pumpCombinations);
        VolumeGrid[] grids = new VolumeGrid[basinProblem.steps()];
        double brinkM3 = storageCurve.volumeM3(Math.min(
                basinProblem.bandAfter(grids.length - 1).high(),
                basinProblem.maxEndLevelM().orElse(Double.POSITIVE_INFINITY)));
        for (int step = grids.length - 1; step >= 0; step--) {
            Band band = basinProblem.bandAfter(step);
            brinkM3 =
                    Math.max(storageCurve.volumeM3(band.low()), Math.min(storageCurve.volumeM3(band.high()), brinkM3));
            grids[step] = plain.alignedTo(brinkM3, storageCurve);
            double afterM3 = brinkM3;
            // The outflow depends only weakly on the level that is sought, so a few iterations are enough.
            for (int round = 0;
                    round < ITERATIONS && storageCurve.levelM(brinkM3) <= band.high() + 2 * basinProblem.gridM();
                    round++) {
                double netM3s = maxOutflowM3s(basinProblem, operatingPoints, step, storageCurve.levelM(brinkM3))
                        - basinProblem.conditions().get(step).inflowM3s();
                brinkM3 = afterM3 + netM3s * basinProblem.stepS() - SLACK_CELLS * plain.cellM3;
            }
        }
        return grids;
    }

    private static double maxOutflowM3s(
            BasinProblem basinProblem, OperatingPoints operatingPoints, int step, double levelM) {
        Basin basin = basinProblem.basin();
        BoundaryConditions boundary = basinProblem.conditions().get(step);
        operatingPoints.evaluateAt(basinProblem, step, basin.headM(levelM, boundary));
        return operatingPoints.maxFlowM3s() + basin.gateCapacityM3s(levelM, boundary, false);
    }
}
