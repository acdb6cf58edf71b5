package io.headroom.domain.internal.basin.dp;

import io.headroom.plant.Actuator;
import java.util.stream.IntStream;

/**
 * The flow and power of a station's pumps at one head, once they are up to speed. One instance is reused from head to
 * head.
 */
final class OperatingPoints {
    /** By group and group setting; NaN where the setting cannot run. */
    final double[][] flowM3s;

    final double[][] powerKw;

    /** By group and mode; NaN where the mode cannot run. */
    final double[][] modeM3s;

    final double[][] modeKw;

    /** By combination; NaN where the combination cannot run or exceeds the station's limits. */
    final double[] totalM3s;

    final double[] totalKw;

    private final PumpCombinations pumps;

    OperatingPoints(PumpCombinations pumps) {
        this.pumps = pumps;
        totalM3s = new double[pumps.combinations.length];
        totalKw = new double[pumps.combinations.length];
        flowM3s = tableByGroup(g -> pumps.groupSettings[g].length);
        powerKw = tableByGroup(g -> pumps.groupSettings[g].length);
        modeM3s = tableByGroup(g -> pumps.groups[g].actuator().modes().size());
        modeKw = tableByGroup(g -> pumps.groups[g].actuator().modes().size());
    }

    void evaluateAt(BasinProblem problem, int step, double headM) {
        for (int g = 0; g < flowM3s.length; g++) {
            Actuator pump = pumps.groups[g].actuator();
            boolean isOut = problem.isOutOfService(pump, step);
            for (int mode = 0; mode < modeM3s[g].length; mode++) {
                boolean runs = !isOut && pump.canRun(mode, headM);
                modeM3s[g][mode] = runs ? pump.modes().get(mode).flowM3s(headM) : Double.NaN;
                modeKw[g][mode] = runs ? pump.modes().get(mode).powerKw(headM) : Double.NaN;
            }
            for (int part = 1; part < flowM3s[g].length; part++) {
                double flow = 0;
                double power = 0;
                for (int mode : pumps.groupSettings[g][part]) {
                    flow += modeM3s[g][mode];
                    power += modeKw[g][mode];
                }
                flowM3s[g][part] = flow;
                powerKw[g][part] = power;
            }
        }
        sumByCombination(flowM3s, totalM3s);
        sumByCombination(powerKw, totalKw);
        double maxM3s = problem.basin().maxPumpedM3s();
        double maxKw = problem.limitKw();
        for (int c = 0; c < totalM3s.length; c++) {
            if (totalM3s[c] > maxM3s || totalKw[c] > maxKw) {
                totalM3s[c] = Double.NaN;
            }
        }
    }

    /** Returns the largest flow of any combination that can run. */
    double maxFlowM3s() {
        double most = 0;
        for (double flow : totalM3s) {
            most = flow > most ? flow : most;
        }
        return most;
    }

    /**
     * Sums a table by group and group setting over the groups of each combination. The combinations are in the order of
     * {@link PumpCombinations#cartesianProduct}.
     */
    static void sumByCombination(double[][] byPart, double[] byCombination) {
        byCombination[0] = 0;
        int done = 1;
        for (double[] parts : byPart) {
            for (int part = parts.length - 1; part >= 0; part--) {
                for (int c = 0; c < done; c++) {
                    byCombination[part * done + c] = byCombination[c] + parts[part];
                }
            }
            done *= parts.length;
        }
    }

    private double[][] tableByGroup(java.util.function.IntUnaryOperator size) {
        return IntStream.range(0, pumps.groups.length)
                .mapToObj(g -> new double[size.applyAsInt(g)])
                .toArray(double[][]::new);
    }
}
