package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.plant.Pump;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The value of the water at the horizon. It takes the next horizon to be like this one, and charges what the leftover
 * adds to draining that horizon's inflow in its cheapest steps. So a plan neither fills the basin at the end nor
 * empties it, and water is nearly free where a gate has room for it.
 */
final class LeftoverWater {
    /** Room to drain so many m³, at a price. */
    private record Outlet(double eurM3, double volumeM3) {}

    private LeftoverWater() {}

    static double[] valueEur(Problem problem, Grid grid) {
        Basin basin = problem.basin();
        double targetM = problem.bandAfter(problem.steps() - 1).targetM();
        List<Outlet> outlets = new ArrayList<>();
        double inflowM3 = 0;
        for (int step = 0; step < problem.steps(); step++) {
            Weather weather = problem.weather().get(step);
            inflowM3 += weather.inflowM3s() * problem.stepS();
            outlets.add(new Outlet(0, basin.gateCapacityM3s(targetM, weather, false) * problem.stepS()));
            outlets.add(pumping(problem, step, basin.headM(targetM, weather)));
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
            // Below the target, water is only worth keeping if something is paid for pumping it; that is never counted
            // on.
            eur[node] = eur[node - 1] + (toDrainM3 > 0 ? outlets.get(marginal).eurM3 * grid.cellM3 : 0);
        }
        return eur;
    }

    private static Outlet pumping(Problem problem, int step, double headM) {
        double flowM3s = 0;
        double powerKw = 0;
        for (Pump pump : problem.basin().pumps()) {
            int top = Pump.OFF;
            for (int mode = 0; mode < pump.modes().size(); mode++) {
                if (pump.canRun(mode, headM)
                        && (top == Pump.OFF
                                || pump.modes().get(mode).flowM3s(headM)
                                        > pump.modes().get(top).flowM3s(headM))) {
                    top = mode;
                }
            }
            if (top != Pump.OFF) {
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
