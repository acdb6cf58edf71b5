package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.plant.Trajectory;
import java.util.ArrayList;
import java.util.List;

/**
 * Works out what the rest of the horizon costs if a basin holds one combination of pumps throughout a market product.
 */
final class ConstantPowers {
    private ConstantPowers() {}

    /**
     * Returns a power for each combination, over consecutive steps of a plan. Minimum run and rest times are ignored,
     * because the day's starts are not yet fixed.
     */
    static List<Trajectory.ConstantPower> of(WaterValue value, List<PlannedStep> product) {
        BasinProblem problem = value.problem;
        PumpCombinations pumpCombinations = value.pumps;
        int first = problem.stepOf(product.get(0).step().start());
        double[] pumpedM3 = new double[pumpCombinations.combinations.length];
        double[] kws = new double[pumpCombinations.combinations.length];
        double idleM3 = problem.basin().storage().volumeM3(product.get(0).from().levelM());
        double seconds = 0;
        var operatingPoints = new OperatingPoints(pumpCombinations);
        for (int i = 0; i < product.size(); i++) {
            BasinStep step = product.get(i).step();
            operatingPoints.evaluateAt(
                    problem,
                    first + i,
                    problem.basin().headM(product.get(i).from().levelM(), step.boundary()));
            idleM3 += (step.boundary().inflowM3s() - step.gateM3s()) * step.seconds();
            seconds += step.seconds();
            for (int c = 0; c < kws.length; c++) {
                if (!Double.isNaN(operatingPoints.totalM3s[c])) {
                    pumpedM3[c] += operatingPoints.totalM3s[c] * step.seconds();
                    kws[c] += operatingPoints.totalKw[c] * step.seconds();
                }
            }
        }
        int last = first + product.size() - 1;
        List<Trajectory.ConstantPower> powers = new ArrayList<>();
        for (int c = 0; c < kws.length; c++) {
            double laterEur = Double.POSITIVE_INFINITY;
            for (int state = 0; state < value.states.count(); state++) {
                laterEur = Math.min(
                        laterEur, value.costToGoEur(last, state, value.grids[last].position(idleM3 - pumpedM3[c])));
            }
            powers.add(new Trajectory.ConstantPower(kws[c] / seconds, laterEur));
        }
        return powers;
    }
}
