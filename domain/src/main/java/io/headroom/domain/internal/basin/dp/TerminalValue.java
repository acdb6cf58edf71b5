package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.plant.Actuator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Values the water that is left at the end of the horizon. It assumes that the next horizon is like this one, and
 * charges what the leftover water adds to the cost of draining that horizon's inflow in its cheapest steps. A plan
 * therefore neither fills nor empties the basin at the end, and water is nearly free where a gate can discharge it.
 */
final class TerminalValue {
    /** A volume that the gate or the pumps can drain in one step, and its price. */
    private record Outlet(double eurM3, double volumeM3) {}

    private TerminalValue() {}

    static double[] valueEur(BasinProblem problem, VolumeGrid grid) {
        Basin basin = problem.basin();
        double targetM = problem.bandAfter(problem.steps() - 1).target();
        List<Outlet> outlets = new ArrayList<>();
        double inflowM3 = 0;
        for (int step = 0; step < problem.steps(); step++) {
            BoundaryConditions boundary = problem.conditions().get(step);
            inflowM3 += boundary.inflowM3s() * problem.stepS();
            outlets.add(new Outlet(0, basin.gateCapacityM3s(targetM, boundary, false) * problem.stepS()));
            outlets.add(pumpOutlet(problem, step, basin.headM(targetM, boundary)));
        }
        outlets.removeIf(outlet -> outlet.volumeM3 <= 0);
        outlets.sort(Comparator.comparingDouble(Outlet::eurM3));

        double[] eur = new double[grid.size];
        double targetM3 = basin.storage().volumeM3(targetM);
        int marginal = 0;
        double filledM3 = 0;
        for (int node = 1; node < grid.size && !outlets.isEmpty(); node++) {
            double toDrainM3 = inflowM3 + grid.volumeM3(node - 0.5) - targetM3;
            while (marginal < outlets.size() - 1 && filledM3 + outlets.get(marginal).volumeM3 < toDrainM3) {
                filledM3 += outlets.get(marginal++).volumeM3;
            }
            // Water that need not be drained has no value. It would have one at negative prices, which are not counted
            // on.
            eur[node] = eur[node - 1] + (toDrainM3 > 0 ? outlets.get(marginal).eurM3 * grid.cellM3 : 0);
        }
        return eur;
    }

    private static Outlet pumpOutlet(BasinProblem problem, int step, double headM) {
        double flowM3s = 0;
        double powerKw = 0;
        for (Actuator pump : problem.basin().pumps()) {
            int top = Actuator.OFF;
            for (int mode = 0; mode < pump.modes().size(); mode++) {
                if (pump.canRun(mode, headM)
                        && (top == Actuator.OFF
                                || pump.modes().get(mode).flowM3s(headM)
                                        > pump.modes().get(top).flowM3s(headM))) {
                    top = mode;
                }
            }
            if (top != Actuator.OFF) {
                flowM3s += pump.modes().get(top).flowM3s(headM);
                powerKw += pump.modes().get(top).powerKw(headM);
            }
        }
        double eurMwh = Math.max(0, problem.tariffs().get(step).midEurMwh());
        return new Outlet(
                flowM3s > 0 ? eurMwh * powerKw / flowM3s / 3.6e6 : 0,
                Math.min(flowM3s, problem.basin().maxPumpedM3s()) * problem.stepS());
    }
}
