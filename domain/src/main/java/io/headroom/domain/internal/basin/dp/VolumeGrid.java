package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.basin.StorageCurve;
import io.headroom.plant.Band;
import java.util.Arrays;

/**
 * Evenly spaced volumes that cover the band. The grid is in volume rather than level, so that a flow moves every node
 * by the same number of cells, whatever the shape of the basin.
 */
public final class VolumeGrid {
    private static final int PAD_CELLS = 4;
    private static final int MAX_CELLS = 20_000;

    final int size;
    public final double cellM3;
    final double[] levelsM;

    private final double lowestM3;

    VolumeGrid(BasinProblem problem) {
        StorageCurve storage = problem.basin().storage();
        double lowM = Double.POSITIVE_INFINITY;
        double highM = Double.NEGATIVE_INFINITY;
        for (int step = 0; step < problem.steps(); step++) {
            Band band = problem.bandAfter(step);
            lowM = Math.min(lowM, band.low());
            highM = Math.max(highM, band.high());
        }
        // Both limits of the band fall on nodes, so that interpolation does not blur them.
        int cells = (int) Math.max(1, Math.min(MAX_CELLS, Math.round((highM - lowM) / problem.gridM())));
        double bandM3 = storage.volumeM3(highM) - storage.volumeM3(lowM);
        cellM3 = bandM3 > 0 ? bandM3 / cells : storage.areaM2(lowM) * problem.gridM();
        lowestM3 = storage.volumeM3(lowM) - PAD_CELLS * cellM3;
        size = cells + 2 * PAD_CELLS + 1;
        levelsM = new double[size];
        Arrays.setAll(levelsM, node -> storage.levelM(volumeM3(node)));
    }

    private VolumeGrid(VolumeGrid unshifted, StorageCurve storage, double shiftM3) {
        cellM3 = unshifted.cellM3;
        size = unshifted.size;
        lowestM3 = unshifted.lowestM3 + shiftM3;
        levelsM = new double[size];
        Arrays.setAll(levelsM, node -> storage.levelM(volumeM3(node)));
    }

    /** Returns this grid shifted by less than a cell, so that a node lies on the volume. */
    VolumeGrid alignedTo(double volumeM3, StorageCurve storage) {
        double shiftM3 = Math.IEEEremainder(volumeM3 - lowestM3, cellM3);
        return Math.abs(shiftM3) < 1e-6 * cellM3 ? this : new VolumeGrid(this, storage, shiftM3);
    }

    double volumeM3(double position) {
        return lowestM3 + position * cellM3;
    }

    /** Returns the volume's distance from the lowest node, in cells. The position may lie outside the grid. */
    public double position(double volumeM3) {
        return (volumeM3 - lowestM3) / cellM3;
    }
}
