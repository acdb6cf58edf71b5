package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Pump;
import io.headroom.domain.internal.basin.PumpGroup;
import io.headroom.domain.internal.basin.Weather;
import java.util.Arrays;

/**
 * Fills in the least cost from each node and run state to the horizon, last step first.
 *
 * <p>Each step's nodes are cut into stretches within which the same pumps can run and the gate is either usable or
 * not. Along a stretch, flow and cost are straight lines between their true values at its ends.
 */
final class BackwardPass {
    /** Keeps pump curves as good as straight along a stretch. */
    private static final double LONGEST_STRETCH_M = 0.25;

    /** Of combinations whose flows differ by less than this part of a cell, only the cheapest is tried. */
    private static final double BUCKET_CELLS = 0.25;

    private static final int MOST_BUCKETS = 256;

    private final Problem problem;
    private final Station station;
    private final Grid[] grids;
    private final int nodes;
    private final RunStates states;
    private final Duty atFirst;
    private final Duty atLast;
    private final double cellsPerM3s;

    /** By move and node. */
    private final double[][] moveEur;

    private final boolean[] moveRuns;
    private final double[] gateCells;
    private final Shortlist shortlist;

    BackwardPass(Problem problem, Station station, Grid[] grids, RunStates states) {
        this.problem = problem;
        this.station = station;
        this.grids = grids;
        nodes = grids[0].size;
        this.states = states;
        atFirst = new Duty(station);
        atLast = new Duty(station);
        cellsPerM3s = problem.stepS() / grids[0].cellM3;
        moveEur = new double[states.moves.size()][nodes];
        moveRuns = new boolean[states.moves.size()];
        gateCells = new double[nodes];
        shortlist = new Shortlist(problem, station, BUCKET_CELLS / cellsPerM3s, MOST_BUCKETS);
    }

    /** By step, run state and node: the cost from the end of that step on, its own penalty included. */
    double[][][] run(Penalties penalties, double[] leftoverEur) {
        double[][][] after = new double[problem.steps()][states.count()][];
        double[] penaltyEur = new double[nodes];
        int last = problem.steps() - 1;
        penalties.after(last, grids[last], penaltyEur);
        double[] atHorizon = new double[nodes];
        Arrays.setAll(atHorizon, node -> leftoverEur[node] + penaltyEur[node]);
        Arrays.fill(after[last], atHorizon);
        for (int step = last; step > 0; step--) {
            priceMoves(step, after[step]);
            penalties.after(step - 1, grids[step - 1], penaltyEur);
            for (int state = 0; state < states.count(); state++) {
                after[step - 1][state] = bestMove(states.switches[state], penaltyEur);
            }
        }
        return after;
    }

    private double[] bestMove(RunStates.Switch[] switches, double[] penaltyEur) {
        double[] best = new double[nodes];
        Arrays.fill(best, Double.POSITIVE_INFINITY);
        for (RunStates.Switch option : switches) {
            if (moveRuns[option.move()]) {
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

    private void priceMoves(int step, double[][] after) {
        Basin basin = problem.basin();
        Weather weather = problem.weather().get(step);
        Grid grid = grids[step - 1];
        double driftCells = grids[step].position(grid.volumeM3(0) + weather.inflowM3s() * problem.stepS());
        Arrays.fill(moveRuns, false);
        setGate(step);
        for (int first = 0, end; first < nodes; first = end) {
            end = stretchEnd(grid, first, weather);
            atFirst.set(problem, step, basin.headM(grid.levelsM[first], weather));
            atLast.set(problem, step, basin.headM(grid.levelsM[end - 1], weather));
            shortlist.rate(atFirst, atLast);
            for (int m = 0; m < moveEur.length; m++) {
                RunStates.Move move = states.moves.get(m);
                int count = shortlist.pick(move, problem.tariffs().get(step));
                if (count > 0 && !moveRuns[m]) {
                    Arrays.fill(moveEur[m], Double.POSITIVE_INFINITY);
                    moveRuns[m] = true;
                }
                for (int i = 0; i < count; i++) {
                    sweep(shortlist.picked(i), driftCells, first, end, after[move.nextState()], moveEur[m]);
                }
            }
        }
    }

    /** The hot loop: one combination, along one stretch. */
    private void sweep(Shortlist.Line line, double driftCells, int first, int end, double[] after, double[] best) {
        double perNode = 1.0 / Math.max(1, end - 1 - first);
        double landing = first + driftCells - line.firstM3s * cellsPerM3s;
        double landingSlope = 1 - (line.lastM3s - line.firstM3s) * cellsPerM3s * perNode;
        double eur = line.firstEur;
        double eurSlope = (line.lastEur - line.firstEur) * perNode;
        boolean drains = gateCells[first] > 0;
        for (int node = first; node < end; node++) {
            double position = drains ? Grid.bestPosition(after, landing - gateCells[node], landing) : landing;
            best[node] = Math.min(best[node], eur + Grid.valueAt(after, position));
            landing += landingSlope;
            eur += eurSlope;
        }
    }

    /** The gate is taken to be open already wherever it could have opened a step earlier. */
    private void setGate(int step) {
        Basin basin = problem.basin();
        if (basin.gate() == null) {
            return;
        }
        for (int node = 0; node < nodes; node++) {
            double levelM = grids[step - 1].levelsM[node];
            boolean isOpen = basin.fallM(levelM, problem.weather().get(step - 1))
                    >= basin.gate().opensAtFallM();
            gateCells[node] = basin.gateCapacityM3s(levelM, problem.weather().get(step), isOpen) * cellsPerM3s;
        }
    }

    private int stretchEnd(Grid grid, int first, Weather weather) {
        double headM = problem.basin().headM(grid.levelsM[first], weather);
        // The head falls as the level rises; the stretch ends where it next crosses a pump's limit.
        double lowestHeadM = headM - LONGEST_STRETCH_M;
        for (PumpGroup group : station.groups) {
            Pump pump = group.pump();
            if (headM > pump.maxHeadM()) {
                lowestHeadM = Math.max(lowestHeadM, Math.nextUp(pump.maxHeadM()));
            } else if (headM >= pump.minHeadM()) {
                lowestHeadM = Math.max(lowestHeadM, pump.minHeadM());
            }
        }
        int end = first + 1;
        while (end < nodes
                && problem.basin().headM(grid.levelsM[end], weather) >= lowestHeadM
                && (gateCells[end] > 0) == (gateCells[first] > 0)) {
            end++;
        }
        return end;
    }
}
