package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.basin.Gate;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The result of the backward pass: what the rest of the horizon costs from any volume, and so the price of stored water. */
public final class WaterValue {
    /** A plan that ends too high pays as if it stayed above the band for this many steps. */
    private static final double END_PENALTY_STEPS = 1;

    private static final double SLOPE_CELLS = 2;

    final Problem problem;
    final Station station;
    /** By step: the nodes at its end. */
    final Grid[] grids;

    final Penalties penalties;
    final RunStates states;

    /** By combination. */
    final int[] lineups;

    private final double[][][] afterEur;

    public WaterValue(Problem problem) {
        this.problem = problem;
        station = new Station(problem.basin().pumps());
        grids = Brink.grids(problem, station);
        penalties = new Penalties(problem);
        states = new RunStates(problem, station, penalties);
        lineups = IntStream.range(0, station.combinations.length)
                .map(c -> states.count() == 1 ? 0 : states.lineupOf(station.counts(c)))
                .toArray();
        afterEur = new BackwardPass(problem, station, grids, states).run(penalties, leftoverEur());
    }

    public Problem problem() {
        return problem;
    }

    public long sizeBytes() {
        return (long) Double.BYTES * problem.steps() * states.count() * grids[0].size;
    }

    /** By node: the cost from the end of the step on. */
    double[] after(int step, int state) {
        return afterEur[step][state];
    }

    /**
     * The cost from the end of the step on. Where the gate can open at one node and not at the next the value jumps,
     * so within that cell it is continued from the side that the volume is really on.
     */
    double after(int step, int state, double position) {
        double[] values = afterEur[step][state];
        Grid grid = grids[step];
        Gate gate = problem.basin().gate();
        int node = (int) position;
        if (gate != null && step + 1 < problem.steps() && node >= 1 && node < grid.size - 2) {
            double opensAtM = gate.opensAtFallM()
                    - problem.basin().fallM(0, problem.weather().get(step + 1));
            if (grid.levelsM[node] < opensAtM
                    && opensAtM <= grid.levelsM[node + 1]
                    && values[node + 1] < values[node]) {
                boolean opens = problem.basin().storage().levelM(grid.volumeM3(position)) >= opensAtM;
                return opens
                        ? values[node + 1]
                        : Math.max(values[node], values[node] + (position - node) * (values[node] - values[node - 1]));
            }
        }
        return Grid.valueAt(values, position);
    }

    /** What one more m³ at the end of the step would cost. */
    double priceEurM3(int step, int state, double position) {
        double[] values = afterEur[step][state];
        double here = Grid.valueAt(values, position);
        double above = (Grid.valueAt(values, position + SLOPE_CELLS) - here) / (SLOPE_CELLS * grids[step].cellM3);
        double below = (here - Grid.valueAt(values, position - SLOPE_CELLS)) / (SLOPE_CELLS * grids[step].cellM3);
        // Right at a limit, one side shows the penalty and the other the price.
        return penalties.isAtStake(above) == penalties.isAtStake(below)
                ? (above + below) / 2
                : penalties.isAtStake(above) ? below : above;
    }

    private double[] leftoverEur() {
        Grid grid = grids[grids.length - 1];
        if (problem.endAtMostM().isEmpty()) {
            return LeftoverWater.valueEur(problem, grid);
        }
        double endM = problem.endAtMostM().getAsDouble();
        double endM3 =
                Double.isInfinite(endM) ? endM : problem.basin().storage().volumeM3(endM);
        double[] eur = new double[grid.size];
        Arrays.setAll(eur, node -> END_PENALTY_STEPS * penalties.highEurM3 * Math.max(0, grid.volumeM3(node) - endM3));
        return eur;
    }
}
