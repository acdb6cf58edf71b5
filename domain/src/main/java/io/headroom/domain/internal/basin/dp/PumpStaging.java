package io.headroom.domain.internal.basin.dp;

import io.headroom.plant.Band;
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
final class PumpStaging {
    private static final int MAX_EXHAUSTIVE_LINEUPS = 9;

    private PumpStaging() {}

    /** Returns the line-ups, of which the first runs no pump. */
    static List<int[]> lineups(BasinProblem problem, PumpCombinations pumpCombinations) {
        int[][] all = PumpCombinations.cartesianProduct(Arrays.stream(pumpCombinations.groups)
                .mapToInt(group -> group.size() + 1)
                .toArray());
        if (all.length <= MAX_EXHAUSTIVE_LINEUPS) {
            return List.of(all);
        }
        Set<Integer> ableSets = new TreeSet<>();
        double[] kwPerM3s = new double[pumpCombinations.groups.length];
        int[] samples = new int[pumpCombinations.groups.length];
        var operatingPoints = new OperatingPoints(pumpCombinations);
        for (int step = 0; step < problem.steps(); step++) {
            Band band = problem.bandAfter(step);
            for (double levelM : new double[] {band.low(), band.high()}) {
                operatingPoints.evaluateAt(
                        problem,
                        step,
                        problem.basin().headM(levelM, problem.conditions().get(step)));
                int able = 0;
                for (int g = 0; g < kwPerM3s.length; g++) {
                    double leanest = minKwPerM3s(operatingPoints, g);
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
                while ((able & 1 << g) != 0 && counts[g] < pumpCombinations.groups[g].size()) {
                    counts[g]++;
                    if (lineups.stream().noneMatch(known -> Arrays.equals(known, counts))) {
                        lineups.add(counts.clone());
                    }
                }
            }
        }
        return lineups;
    }

    private static double minKwPerM3s(OperatingPoints operatingPoints, int group) {
        double leanest = Double.POSITIVE_INFINITY;
        for (int mode = 0; mode < operatingPoints.modeKw[group].length; mode++) {
            double kwPerM3s = operatingPoints.modeKw[group][mode] / operatingPoints.modeM3s[group][mode];
            leanest = kwPerM3s < leanest ? kwPerM3s : leanest;
        }
        return leanest;
    }
}
