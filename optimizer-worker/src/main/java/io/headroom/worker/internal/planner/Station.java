package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpGroup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Enumerates every distinct way to run a station's pumps. Identical pumps form a group, in which only the number that
 * run in each mode matters. A combination has one such setting for each group.
 */
final class Station {
    final PumpGroup[] groups;

    /** By group and setting: the modes of the group's running pumps, in rising order. Setting 0 runs no pump. */
    final int[][][] parts;

    /** By combination and group: the index of the group's setting. Combination 0 runs no pump. */
    final int[][] combinations;

    Station(List<Pump> pumps) {
        groups = PumpGroup.of(pumps).toArray(PumpGroup[]::new);
        parts = new int[groups.length][][];
        for (int g = 0; g < groups.length; g++) {
            List<int[]> found = new ArrayList<>();
            addParts(new int[0], groups[g], found);
            parts[g] = found.toArray(int[][]::new);
        }
        combinations =
                product(Arrays.stream(parts).mapToInt(ofGroup -> ofGroup.length).toArray());
    }

    /** Returns how many pumps of each group the combination runs. */
    int[] counts(int combination) {
        int[] counts = new int[groups.length];
        Arrays.setAll(counts, g -> parts[g][combinations[combination][g]].length);
        return counts;
    }

    /**
     * Returns every way to pick one index below each size. The first index varies fastest, and the first row is all
     * zeros.
     */
    static int[][] product(int[] sizes) {
        int[][] picks = new int[Arrays.stream(sizes).reduce(1, Math::multiplyExact)][sizes.length];
        for (int pick = 0; pick < picks.length; pick++) {
            int rest = pick;
            for (int i = 0; i < sizes.length; i++) {
                picks[pick][i] = rest % sizes[i];
                rest /= sizes[i];
            }
        }
        return picks;
    }

    private static void addParts(int[] modes, PumpGroup group, List<int[]> found) {
        found.add(modes);
        if (modes.length < group.size()) {
            for (int mode = modes.length == 0 ? 0 : modes[modes.length - 1];
                    mode < group.pump().modes().size();
                    mode++) {
                int[] longer = Arrays.copyOf(modes, modes.length + 1);
                longer[modes.length] = mode;
                addParts(longer, group, found);
            }
        }
    }
}
