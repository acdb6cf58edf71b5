package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.basin.Pump;
import java.util.stream.IntStream;

/** Flow and power of every part of a station at one head, at full speed. Reused from head to head. */
final class Duty {
    /** By group and part; NaN where the part cannot run. */
    final double[][] flowM3s;

    final double[][] powerKw;

    /** By group and mode; NaN where the mode cannot run. */
    final double[][] modeM3s;

    final double[][] modeKw;

    private final Station station;

    Duty(Station station) {
        this.station = station;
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
    }

    /** Adds up a table by group and part over one combination. */
    static double sum(double[][] byPart, int[] combination) {
        double sum = 0;
        for (int g = 0; g < combination.length; g++) {
            sum += byPart[g][combination[g]];
        }
        return sum;
    }

    private double[][] byGroup(java.util.function.IntUnaryOperator size) {
        return IntStream.range(0, station.groups.length)
                .mapToObj(g -> new double[size.applyAsInt(g)])
                .toArray(double[][]::new);
    }
}
