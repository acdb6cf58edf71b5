package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.plant.Pump;
import java.util.stream.IntStream;

/**
 * The flow and power of a station's pumps at one head, once they are up to speed. One instance is reused from head to
 * head.
 */
final class Duty {
    /** By group and group setting; NaN where the setting cannot run. */
    final double[][] flowM3s;

    final double[][] powerKw;

    /** By group and mode; NaN where the mode cannot run. */
    final double[][] modeM3s;

    final double[][] modeKw;

    /** By combination; NaN where the combination cannot run or exceeds the station's limits. */
    final double[] totalM3s;

    final double[] totalKw;

    private final Station station;

    Duty(Station station) {
        this.station = station;
        totalM3s = new double[station.combinations.length];
        totalKw = new double[station.combinations.length];
        flowM3s = byGroup(g -> station.parts[g].length);
        powerKw = byGroup(g -> station.parts[g].length);
        modeM3s = byGroup(g -> station.groups[g].pump().modes().size());
        modeKw = byGroup(g -> station.groups[g].pump().modes().size());
    }

    void set(Problem problem, int step, double headM) {
        for (int g = 0; g < flowM3s.length; g++) {
            Pump pump = station.groups[g].pump();
            boolean isOut = problem.isOut(pump, step);
            for (int mode = 0; mode < modeM3s[g].length; mode++) {
                boolean runs = !isOut && pump.canRun(mode, headM);
                modeM3s[g][mode] = runs ? pump.modes().get(mode).flowM3s(headM) : Double.NaN;
                modeKw[g][mode] = runs ? pump.modes().get(mode).powerKw(headM) : Double.NaN;
            }
            for (int part = 1; part < flowM3s[g].length; part++) {
                double flow = 0;
                double power = 0;
                for (int mode : station.parts[g][part]) {
                    flow += modeM3s[g][mode];
                    power += modeKw[g][mode];
                }
                flowM3s[g][part] = flow;
                powerKw[g][part] = power;
            }
        }
        sumUp(flowM3s, totalM3s);
        sumUp(powerKw, totalKw);
        double mostM3s = problem.basin().maxPumpedM3s();
        double mostKw = problem.limitKw();
        for (int c = 0; c < totalM3s.length; c++) {
            if (totalM3s[c] > mostM3s || totalKw[c] > mostKw) {
                totalM3s[c] = Double.NaN;
            }
        }
    }

    /** Returns the largest flow of any combination that can run. */
    double mostM3s() {
        double most = 0;
        for (double flow : totalM3s) {
            most = flow > most ? flow : most;
        }
        return most;
    }

    /**
     * Sums a table by group and group setting over the groups of each combination. The combinations are in the order of
     * {@link Station#product}.
     */
    static void sumUp(double[][] byPart, double[] byCombination) {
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

    private double[][] byGroup(java.util.function.IntUnaryOperator size) {
        return IntStream.range(0, station.groups.length)
                .mapToObj(g -> new double[size.applyAsInt(g)])
                .toArray(double[][]::new);
    }
}
