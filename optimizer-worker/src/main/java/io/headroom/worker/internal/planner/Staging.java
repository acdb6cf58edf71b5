package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.plant.Band;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Chooses the line-ups that the backward pass distinguishes. A line-up says how many pumps of each group run. A small
 * station gets every line-up. A large one gets those of a lead-lag order, most efficient pump first, for each set of
 * pumps that can run at some time in the horizon.
 */
final class Staging {
    private static final int MOST_FOR_ALL = 9;

    private Staging() {}

    /** Returns the line-ups, of which the first runs no pump. */
    static List<int[]> lineups(Problem problem, Station station) {
        int[][] all = Station.product(Arrays.stream(station.groups)
                .mapToInt(group -> group.size() + 1)
                .toArray());
        if (all.length <= MOST_FOR_ALL) {
            return List.of(all);
        }
        Set<Integer> ableSets = new TreeSet<>();
        double[] kwPerM3s = new double[station.groups.length];
        int[] samples = new int[station.groups.length];
        var duty = new Duty(station);
        for (int step = 0; step < problem.steps(); step++) {
            Band band = problem.bandAfter(step);
            for (double levelM : new double[] {band.lowM(), band.highM()}) {
                duty.set(
                        problem,
                        step,
                        problem.basin().headM(levelM, problem.weather().get(step)));
                int able = 0;
                for (int g = 0; g < kwPerM3s.length; g++) {
                    double leanest = leanestKwPerM3s(duty, g);
                    if (Double.isFinite(leanest)) {
                        able |= 1 << g;
                        kwPerM3s[g] += leanest;
                        samples[g]++;
                    }
                }
                ableSets.add(able);
            }
        }
        List<Integer> order = IntStream.range(0, kwPerM3s.length)
                .boxed()
                .sorted(Comparator.comparingDouble(g -> kwPerM3s[g] / samples[g]))
                .toList();
        List<int[]> lineups = new ArrayList<>(List.of(all[0]));
        for (int able : ableSets) {
            int[] counts = new int[kwPerM3s.length];
            for (int g : order) {
                while ((able & 1 << g) != 0 && counts[g] < station.groups[g].size()) {
                    counts[g]++;
                    if (lineups.stream().noneMatch(known -> Arrays.equals(known, counts))) {
                        lineups.add(counts.clone());
                    }
                }
            }
        }
        return lineups;
    }

    private static double leanestKwPerM3s(Duty duty, int group) {
        double leanest = Double.POSITIVE_INFINITY;
        for (int mode = 0; mode < duty.modeKw[group].length; mode++) {
            double kwPerM3s = duty.modeKw[group][mode] / duty.modeM3s[group][mode];
            leanest = kwPerM3s < leanest ? kwPerM3s : leanest;
        }
        return leanest;
    }
}
