package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.Interpolation;
import io.headroom.domain.internal.basin.Basin;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The result of a basin's backward pass: what the rest of the horizon costs from any volume. The slope of that cost is
 * the price of stored water.
 */
public final class WaterValue {
    /** A plan that ends too high pays as if it stayed above the band for this many steps. */
    private static final double END_PENALTY_STEPS = 1;

    private static final double SLOPE_CELLS = 2;

    /** The distance that a plan keeps from the gate's threshold, so that no rounding error decides whether it opens. */
    private static final double CLEARANCE_CELLS = 0.01;

    /** A gate is not opened for a smaller gain than this. */
    private static final double MIN_GATE_GAIN_EUR = 1e-4;

    final BasinProblem problem;
    final PumpCombinations pumps;
    /** By step: the grid of volumes at the end of that step. */
    final VolumeGrid[] grids;

    final BandPenalties penalties;
    final RunStates states;

    /** By combination: the index of its line-up. */
    final int[] lineups;

    private final double[][][] costsToGoEur;

    /** By step: the grid position from which the gate can open in the next step; minus infinity if there is no gate. */
    private final double[] gateOpensAt;

    public WaterValue(BasinProblem problem) {
        this.problem = problem;
        pumps = new PumpCombinations(problem.basin().pumps());
        grids = FeasibilityBoundary.alignedGrids(problem, pumps);
        penalties = new BandPenalties(problem);
        states = new RunStates(problem, pumps, penalties);
        lineups = IntStream.range(0, pumps.combinations.length)
                .map(c -> states.count() == 1 ? 0 : states.lineupOf(pumps.runningCounts(c)))
                .toArray();
        gateOpensAt = IntStream.range(0, problem.steps())
                .mapToDouble(this::gateOpensAfter)
                .toArray();
        costsToGoEur = new BackwardPass(problem, pumps, grids, states).run(penalties, terminalEur());
    }

    public BasinProblem problem() {
        return problem;
    }

    /** The grid of volumes at the end of the step. */
    public VolumeGrid gridAfter(int step) {
        return grids[step];
    }

    public long sizeBytes() {
        return (long) Double.BYTES * problem.steps() * states.count() * grids[0].size;
    }

    /**
     * Returns the cost from the end of the step to the horizon. The cost jumps between a node where the gate can open
     * and one where it cannot. Within that cell it is therefore extrapolated from the side that the volume is on.
     */
    public double costToGoEur(int step, int state, double position) {
        double[] values = costsToGoEur[step][state];
        int shut = (int) (gateOpensAt[step] - CLEARANCE_CELLS);
        if (position >= shut
                && position < shut + 2
                && shut >= 1
                && shut < values.length - 2
                && values[shut + 1] < values[shut]) {
            if (position < gateOpensAt[step] + CLEARANCE_CELLS) {
                return values[shut] + (position - shut) * Math.max(0, values[shut] - values[shut - 1]);
            }
            return Interpolation.valueAt(values, Math.max(position, shut + 1));
        }
        return Interpolation.valueAt(values, position);
    }

    /**
     * Returns the position in {@code [lowest, highest]} with the least cost to go. Among equals it returns the highest,
     * so that no water is let out for nothing.
     */
    double bestPosition(int step, int state, double lowest, double highest) {
        double best = highest;
        double minEur = costToGoEur(step, state, highest);
        double clear = gateOpensAt[step] + 2 * CLEARANCE_CELLS;
        int top = (int) Math.min(grids[step].size - 1, Math.floor(highest));
        for (int node = top; node >= 0 && node > lowest - 1; node--) {
            double position = Math.max(lowest, node == (int) clear && clear < highest ? clear : node);
            double eur = costToGoEur(step, state, position);
            if (eur < minEur - MIN_GATE_GAIN_EUR) {
                minEur = eur;
                best = position;
            }
        }
        // In a flood the whole range lies above the grid.
        return costToGoEur(step, state, lowest) < minEur - MIN_GATE_GAIN_EUR ? lowest : best;
    }

    /** Returns what one more m³ at the end of the step would cost. */
    double priceEurM3(int step, int state, double position) {
        double[] values = costsToGoEur[step][state];
        double here = Interpolation.valueAt(values, position);
        double above =
                (Interpolation.valueAt(values, position + SLOPE_CELLS) - here) / (SLOPE_CELLS * grids[step].cellM3);
        double below =
                (here - Interpolation.valueAt(values, position - SLOPE_CELLS)) / (SLOPE_CELLS * grids[step].cellM3);
        // At a limit of the band, one side's slope is the penalty. The other side's slope is the price.
        return penalties.isPenaltyPrice(above) == penalties.isPenaltyPrice(below)
                ? (above + below) / 2
                : penalties.isPenaltyPrice(above) ? below : above;
    }

    private double[] terminalEur() {
        VolumeGrid grid = grids[grids.length - 1];
        if (problem.maxEndLevelM().isEmpty()) {
            return TerminalValue.valueEur(problem, grid);
        }
        double endM = problem.maxEndLevelM().getAsDouble();
        double endM3 =
                Double.isInfinite(endM) ? endM : problem.basin().storage().volumeM3(endM);
        double[] eur = new double[grid.size];
        Arrays.setAll(
                eur, node -> END_PENALTY_STEPS * penalties.aboveBandEurM3 * Math.max(0, grid.volumeM3(node) - endM3));
        return eur;
    }

    private double gateOpensAfter(int step) {
        Basin basin = problem.basin();
        if (basin.gate() == null || step + 1 == problem.steps()) {
            return Double.NEGATIVE_INFINITY;
        }
        return grids[step].position(basin.storage().volumeM3(problem.gateUsableFromM(step + 1)));
    }
}
