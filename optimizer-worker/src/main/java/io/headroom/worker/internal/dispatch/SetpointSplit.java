package io.headroom.worker.internal.dispatch;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import io.headroom.worker.internal.pool.MeritOrder;
import io.headroom.worker.internal.pool.OrTools;
import io.headroom.worker.internal.pool.PowerShift;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Splits a target power over the assets: one shift for each, which together meet the target at least cost. The merit
 * order gives an answer at once. OR-Tools then improves it among the few assets near the margin, where it matters that
 * actuators are indivisible.
 */
public final class SetpointSplit {
    private static final double SHORTFALL_EUR_MWH = 5_000;
    private static final double OVERSHOOT_EUR_MWH = 400;
    private static final int CORE_ASSETS = 12;

    /**
     * The solver's limit in its deterministic units of work, so that the answer does not depend on the machine's load.
     */
    private static final double WORK_LIMIT = 0.002;

    private static final double UNITS_PER_KW = 10;

    private final List<List<PowerShift>> shifts;
    private final double targetKw;
    private final int[] picks;
    private double marginalEurMwh;

    private SetpointSplit(List<List<PowerShift>> shifts, double targetKw) {
        this.shifts = shifts;
        this.targetKw = targetKw;
        picks = new int[shifts.size()];
    }

    /**
     * Returns the index of the chosen shift for each asset.
     *
     * @param moves each asset's possible shifts, starting with its base option
     * @param deadline wall-clock time for the solver; the merit order's answer stands if the solver finds no better one
     */
    public static int[] solve(List<List<PowerShift>> moves, double targetKw, Duration deadline) {
        var split = new SetpointSplit(moves, targetKw);
        List<Integer> core = split.pickInMeritOrder();
        if (core.size() == 1) {
            split.improveByEnumeration(core.get(0));
        } else if (core.size() > 1) {
            split.improveWithSolver(core, deadline);
        }
        return split.picks;
    }

    /**
     * Picks shifts until the target is met. Returns the assets nearest to the margin, or none unless it is overshot.
     */
    private List<Integer> pickInMeritOrder() {
        List<MeritOrder.Increment> order = MeritOrder.of(shifts);
        double totalKw = totalKw();
        int taken = 0;
        for (; taken < order.size() && totalKw < targetKw; taken++) {
            MeritOrder.Increment increment = order.get(taken);
            picks[increment.asset()] = increment.shift();
            totalKw += increment.kw();
            marginalEurMwh = increment.eurMwh();
        }
        Set<Integer> core = new LinkedHashSet<>();
        for (int distance = 0;
                totalKw > targetKw && taken > 0 && distance < order.size() && core.size() < CORE_ASSETS;
                distance++) {
            for (int rank : new int[] {taken - 1 - distance, taken + distance}) {
                if (rank >= 0 && rank < order.size()) {
                    core.add(order.get(rank).asset());
                }
            }
        }
        return List.copyOf(core);
    }

    private void improveByEnumeration(int asset) {
        int best = picks[asset];
        double minCost = cost();
        for (int index = 0; index < shifts.get(asset).size(); index++) {
            picks[asset] = index;
            if (cost() < minCost) {
                minCost = cost();
                best = index;
            }
        }
        picks[asset] = best;
    }

    private void improveWithSolver(List<Integer> core, Duration deadline) {
        OrTools.load();
        var model = new CpModel();
        LinearExprBuilder sum = LinearExpr.newBuilder();
        LinearExprBuilder cost = LinearExpr.newBuilder();
        List<BoolVar[]> chosen = new ArrayList<>();
        double remainingKw = targetKw - totalKw();
        long maxUnits = 0;
        for (int asset : core) {
            List<PowerShift> options = shifts.get(asset);
            BoolVar[] vars = new BoolVar[options.size()];
            for (int index = 0; index < vars.length; index++) {
                long units = (long) Math.floor(options.get(index).kw() * UNITS_PER_KW);
                vars[index] = model.newBoolVar("");
                sum.addTerm(vars[index], units);
                cost.addTerm(vars[index], Math.round(reducedCost(options.get(index)) * UNITS_PER_KW));
                maxUnits += Math.abs(units);
            }
            model.addExactlyOne(vars);
            chosen.add(vars);
            remainingKw += options.get(picks[asset]).kw();
        }
        long remainingUnits = (long) Math.ceil(remainingKw * UNITS_PER_KW);
        IntVar under = model.newIntVar(0, maxUnits + Math.abs(remainingUnits), "under");
        IntVar over = model.newIntVar(0, maxUnits + Math.abs(remainingUnits), "over");
        model.addEquality(sum.add(under).addTerm(over, -1), remainingUnits);
        model.minimize(cost.addTerm(under, (long) SHORTFALL_EUR_MWH).addTerm(over, (long) OVERSHOOT_EUR_MWH));

        var solver = new CpSolver();
        solver.getParameters()
                .setNumWorkers(1)
                .setMaxDeterministicTime(WORK_LIMIT)
                .setMaxTimeInSeconds(deadline.toNanos() / 1e9)
                .setCpModelPresolve(false)
                .setCpModelProbingLevel(0)
                .setSymmetryLevel(0)
                .setCutLevel(0)
                .setCatchSigintSignal(false);
        CpSolverStatus status = solver.solve(model);
        if (status == CpSolverStatus.OPTIMAL || status == CpSolverStatus.FEASIBLE) {
            int[] meritOrderPicks = picks.clone();
            double meritOrderCost = cost();
            for (int i = 0; i < core.size(); i++) {
                BoolVar[] vars = chosen.get(i);
                picks[core.get(i)] = IntStream.range(0, vars.length)
                        .filter(index -> solver.booleanValue(vars[index]))
                        .findFirst()
                        .orElseThrow();
            }
            if (cost() >= meritOrderCost) {
                System.arraycopy(meritOrderPicks, 0, picks, 0, picks.length);
            }
        }
    }

    /**
     * Returns the shift's cost less its value at the marginal price, in kW × EUR/MWh. Counting from the marginal price
     * keeps a shift that earns money from being worth an overshoot.
     */
    private double reducedCost(PowerShift shift) {
        return shift.eurPerH() * 1000 - marginalEurMwh * shift.kw();
    }

    private double cost() {
        double missKw = totalKw() - targetKw;
        double cost = missKw > 0 ? OVERSHOOT_EUR_MWH * missKw : -SHORTFALL_EUR_MWH * missKw;
        for (int asset = 0; asset < picks.length; asset++) {
            cost += reducedCost(shifts.get(asset).get(picks[asset]));
        }
        return cost;
    }

    private double totalKw() {
        double totalKw = 0;
        for (int asset = 0; asset < picks.length; asset++) {
            totalKw += shifts.get(asset).get(picks[asset]).kw();
        }
        return totalKw;
    }
}
