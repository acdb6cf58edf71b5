package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.Interpolation;
import java.util.Arrays;

/**
 * The inner loops of the backward pass. Along one stretch, they lower each node's best cost to the cost of one
 * combination, where that is less.
 *
 * <p>A combination moves neighbouring nodes by nearly the same number of cells. The next step's costs are therefore
 * copied once for each whole number of cells, which leaves a loop over equal indexes that the JIT turns into vector
 * instructions.
 */
final class BellmanUpdate {
    private static final int CACHE_SLOTS = 32;

    /** If the whole number of cells changes more often than this along a stretch, copying costs more than it saves. */
    private static final int MAX_SHIFT_CHANGES = 4;

    private final double[] nodeIndexes;
    private final double[][] shifted;
    private final double[][] slotSources = new double[CACHE_SLOTS][];
    private final int[] slotShifts = new int[CACHE_SLOTS];
    private final int[] window;

    BellmanUpdate(int nodes) {
        nodeIndexes = new double[nodes];
        Arrays.setAll(nodeIndexes, node -> node);
        shifted = new double[CACHE_SLOTS][nodes];
        window = new int[nodes];
    }

    /** A linear function of the node's index. */
    record LinearFunction(double atZero, double perNode) {
        static LinearFunction through(int first, double atFirst, int last, double atLast) {
            double perNode = last == first ? 0 : (atLast - atFirst) / (last - first);
            return new LinearFunction(atFirst - perNode * first, perNode);
        }

        double at(int node) {
            return atZero + perNode * node;
        }
    }

    /**
     * Updates {@code best} for the nodes {@code [first, end)}.
     *
     * @param shift how many cells the combination moves each node
     * @param eur what the combination costs in this step, at each node
     * @param after the cost to go from each node at the end of the step
     */
    void sweep(LinearFunction shift, LinearFunction eur, int first, int end, double[] after, double[] best) {
        if (Math.abs(shift.perNode) * (end - first) > MAX_SHIFT_CHANGES) {
            for (int node = first; node < end; node++) {
                best[node] = Math.min(best[node], eur.at(node) + Interpolation.valueAt(after, node + shift.at(node)));
            }
            return;
        }
        for (int from = first, to; from < end; from = to) {
            int cells = (int) Math.floor(shift.at(from));
            double changesAt =
                    shift.perNode == 0 ? end : ((shift.perNode > 0 ? cells + 1 : cells) - shift.atZero) / shift.perNode;
            to = (int) Math.max(from + 1, Math.min(end, Math.ceil(changesAt)));
            interpolateAndMinimise(
                    shiftedBy(after, cells),
                    shiftedBy(after, cells + 1),
                    shift.atZero - cells,
                    shift.perNode,
                    eur,
                    from,
                    to,
                    best);
        }
    }

    /**
     * Updates {@code best} where the gate is usable. A node may then also end up to {@code gateCells} lower, so its
     * cost to go is the minimum over a sliding window.
     */
    void sweepWithGate(
            LinearFunction shift,
            LinearFunction eur,
            double[] gateCells,
            int first,
            int end,
            double[] after,
            double[] best) {
        int head = 0;
        int tail = 0;
        int next = Math.max(0, (int) (first + shift.at(first) - gateCells[first]));
        for (int node = first; node < end; node++) {
            double highest = node + shift.at(node);
            double lowest = highest - gateCells[node];
            for (; next <= highest && next < after.length; next++) {
                while (tail > head && after[window[tail - 1]] >= after[next]) {
                    tail--;
                }
                window[tail++] = next;
            }
            while (head < tail && window[head] < lowest) {
                head++;
            }
            double atEnds = Math.min(Interpolation.valueAt(after, lowest), Interpolation.valueAt(after, highest));
            best[node] =
                    Math.min(best[node], eur.at(node) + (head < tail ? Math.min(atEnds, after[window[head]]) : atEnds));
        }
    }

    private void interpolateAndMinimise(
            double[] below,
            double[] above,
            double shareAtZero,
            double sharePerNode,
            LinearFunction eur,
            int from,
            int to,
            double[] best) {
        double[] nodes = nodeIndexes;
        double eurAtZero = eur.atZero;
        double eurPerNode = eur.perNode;
        for (int i = from; i < to; i++) {
            best[i] = Math.min(
                    best[i],
                    eurAtZero
                            + eurPerNode * nodes[i]
                            + below[i]
                            + (shareAtZero + sharePerNode * nodes[i]) * (above[i] - below[i]));
        }
    }

    /**
     * Returns an array that holds, at each index, the value that lies {@code cells} higher. Recent arrays are cached.
     */
    private double[] shiftedBy(double[] values, int cells) {
        int slot = cells & (CACHE_SLOTS - 1);
        double[] copy = shifted[slot];
        if (slotSources[slot] != values || slotShifts[slot] != cells) {
            slotSources[slot] = values;
            slotShifts[slot] = cells;
            int from = (int) Math.min(values.length, Math.max(0, -(long) cells));
            int to = (int) Math.max(from, Math.min(values.length, (long) values.length - cells));
            if (to > from) {
                System.arraycopy(values, from + cells, copy, from, to - from);
            }
            for (int i = 0; i < from; i++) {
                copy[i] = Interpolation.valueAt(values, (double) i + cells);
            }
            for (int i = to; i < values.length; i++) {
                copy[i] = Interpolation.valueAt(values, (double) i + cells);
            }
        }
        return copy;
    }
}
