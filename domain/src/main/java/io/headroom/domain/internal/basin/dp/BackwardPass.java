package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.plant.ActuatorGroup;
import io.headroom.plant.Actuator;
import io.headroom.plant.StepTariff;
import java.util.Arrays;

/**
 * Computes the least cost from each grid node and run state to the end of the horizon, last step first.
 *
 * <p>The nodes of each step are divided into stretches. Within a stretch the same pumps can run, and the gate is either
 * usable throughout or not at all. Flow and cost are interpolated linearly between their exact values at the two ends
 * of a stretch.
 */
final class BackwardPass {
    /** Over this range of head, a pump curve is close enough to a straight line. */
    private static final double MAX_STRETCH_M = 0.25;

    /** Among combinations whose flows differ by less than this fraction of a cell, only the cheapest is tried. */
    private static final double BUCKET_CELLS = 0.5;

    private static final int MAX_BUCKETS = 256;

    private final BasinProblem problem;
    private final PumpCombinations pumps;
    private final VolumeGrid[] grids;
    private final int nodes;
    private final RunStates states;
    private final BellmanUpdate bellmanUpdate;
    private final double cellsPerM3s;

    /** By move and node: the least cost to the horizon if the step being evaluated makes that move. */
    private final double[][] moveEur;

    private final boolean[] isMoveFeasible;
    private final double[] gateCells;
    private final CombinationPruner pruner;

    BackwardPass(BasinProblem problem, PumpCombinations pumps, VolumeGrid[] grids, RunStates states) {
        this.problem = problem;
        this.pumps = pumps;
        this.grids = grids;
        nodes = grids[0].size;
        this.states = states;
        bellmanUpdate = new BellmanUpdate(nodes);
        cellsPerM3s = problem.stepS() / grids[0].cellM3;
        moveEur = new double[states.moves.size()][nodes];
        isMoveFeasible = new boolean[states.moves.size()];
        gateCells = new double[nodes];
        pruner = new CombinationPruner(problem, pumps, BUCKET_CELLS / cellsPerM3s, MAX_BUCKETS);
    }

    /**
     * Returns, by step, run state and node, the cost from the end of that step to the horizon. The cost includes the
     * penalty for the level at the end of that step.
     */
    double[][][] run(BandPenalties penalties, double[] leftoverEur) {
        double[][][] after = new double[problem.steps()][states.count()][];
        double[] penaltyEur = new double[nodes];
        int last = problem.steps() - 1;
        penalties.fillPenaltiesAfter(last, grids[last], penaltyEur);
        double[] atHorizon = new double[nodes];
        Arrays.setAll(atHorizon, node -> leftoverEur[node] + penaltyEur[node]);
        Arrays.fill(after[last], atHorizon);
        for (int step = last; step > 0; step--) {
            evaluateMoves(step, after[step]);
            if (grids[step - 1] != grids[step] || !problem.hasSameLimits(step - 1, step)) {
                penalties.fillPenaltiesAfter(step - 1, grids[step - 1], penaltyEur);
            }
            for (int state = 0; state < states.count(); state++) {
                after[step - 1][state] = minCostOverMoves(states.transitions[state], penaltyEur);
                penalties.clampEndSlopes(step - 1, grids[step - 1], after[step - 1][state]);
            }
        }
        return after;
    }

    private double[] minCostOverMoves(RunStates.Transition[] switches, double[] penaltyEur) {
        double[] best = new double[nodes];
        Arrays.fill(best, Double.POSITIVE_INFINITY);
        for (RunStates.Transition option : switches) {
            if (isMoveFeasible[option.move()]) {
                double[] eur = moveEur[option.move()];
                double switchEur = option.eur();
                for (int node = 0; node < best.length; node++) {
                    best[node] = Math.min(best[node], eur[node] + switchEur);
                }
            }
        }
        for (int node = 0; node < best.length; node++) {
            best[node] += penaltyEur[node];
        }
        return best;
    }

    private void evaluateMoves(int step, double[][] after) {
        Basin basin = problem.basin();
        BoundaryConditions boundary = problem.conditions().get(step);
        VolumeGrid grid = grids[step - 1];
        double driftCells = grids[step].position(grid.volumeM3(0) + boundary.inflowM3s() * problem.stepS());
        Arrays.fill(isMoveFeasible, false);
        updateGateCells(step);
        for (int first = 0, end; first < nodes; first = end) {
            end = stretchEnd(grid, first, boundary);
            pruner.moveToStretch(
                    step, basin.headM(grid.levelsM[first], boundary), basin.headM(grid.levelsM[end - 1], boundary));
            for (int m = 0; m < moveEur.length; m++) {
                evaluateMove(m, problem.tariffs().get(step), driftCells, first, end, after);
            }
        }
    }

    /**
     * Fills in the cost of one move for the nodes {@code [first, end)}.
     *
     * @param driftCells how many cells the inflow alone moves a node
     */
    private void evaluateMove(int m, StepTariff tariff, double driftCells, int first, int end, double[][] after) {
        RunStates.Move move = states.moves.get(m);
        int count = pruner.pick(move, tariff);
        if (count > 0 && !isMoveFeasible[m]) {
            Arrays.fill(moveEur[m], Double.POSITIVE_INFINITY);
            isMoveFeasible[m] = true;
        }
        for (int i = 0; i < count; i++) {
            var shift = BellmanUpdate.LinearFunction.through(
                    first,
                    driftCells - pruner.flowM3s(i, move, true) * cellsPerM3s,
                    end - 1,
                    driftCells - pruner.flowM3s(i, move, false) * cellsPerM3s);
            var eur = BellmanUpdate.LinearFunction.through(
                    first,
                    tariff.costEur(pruner.powerKw(i, move, true), problem.stepS()),
                    end - 1,
                    tariff.costEur(pruner.powerKw(i, move, false), problem.stepS()));
            if (gateCells[first] > 0) {
                bellmanUpdate.sweepWithGate(shift, eur, gateCells, first, end, after[move.nextState()], moveEur[m]);
            } else {
                bellmanUpdate.sweep(shift, eur, first, end, after[move.nextState()], moveEur[m]);
            }
        }
    }

    private void updateGateCells(int step) {
        Basin basin = problem.basin();
        if (basin.gate() == null) {
            return;
        }
        // A node exactly on the gate's threshold counts as usable. The forward pass then aims slightly above it.
        double usableFromM = problem.gateUsableFromM(step) - 1e-9;
        for (int node = 0; node < nodes; node++) {
            double levelM = grids[step - 1].levelsM[node];
            gateCells[node] = levelM < usableFromM
                    ? 0
                    : basin.gateCapacityM3s(levelM + 2e-9, problem.conditions().get(step), true) * cellsPerM3s;
        }
    }

    private int stretchEnd(VolumeGrid grid, int first, BoundaryConditions boundary) {
        double headM = problem.basin().headM(grid.levelsM[first], boundary);
        // The head falls as the level rises; the stretch ends where it next crosses a pump's limit.
        double lowestHeadM = headM - MAX_STRETCH_M;
        for (ActuatorGroup group : pumps.groups) {
            Actuator pump = group.actuator();
            if (headM > pump.maxHeadM()) {
                lowestHeadM = Math.max(lowestHeadM, Math.nextUp(pump.maxHeadM()));
            } else if (headM >= pump.minHeadM()) {
                lowestHeadM = Math.max(lowestHeadM, pump.minHeadM());
            }
        }
        int end = first + 1;
        while (end < nodes
                && problem.basin().headM(grid.levelsM[end], boundary) >= lowestHeadM
                && (gateCells[end] > 0) == (gateCells[first] > 0)) {
            end++;
        }
        return end;
    }
}
