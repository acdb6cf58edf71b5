package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.plant.ActuatorGroup;
import io.headroom.plant.Actuator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Enumerates every distinct way to run a station's pumps. Identical pumps form a group, in which only the number that
 * run in each mode matters. A combination has one such setting for each group.
 */
final class PumpCombinations {
    final ActuatorGroup[] groups;

    /** By group and setting: the modes of the group's running pumps, in rising order. Setting 0 runs no pump. */
    final int[][][] groupSettings;

    /** By combination and group: the index of the group's setting. Combination 0 runs no pump. */
    final int[][] combinations;

    PumpCombinations(List<Actuator> pumps) {
        groups = ActuatorGroup.of(pumps).toArray(ActuatorGroup[]::new);
        groupSettings = new int[groups.length][][];
        for (int g = 0; g < groups.length; g++) {
            List<int[]> found = new ArrayList<>();
            addGroupSettings(new int[0], groups[g], found);
            groupSettings[g] = found.toArray(int[][]::new);
        }
        combinations = cartesianProduct(
                Arrays.stream(groupSettings).mapToInt(ofGroup -> ofGroup.length).toArray());
    }

    /** Returns how many pumps of each group the combination runs. */
    int[] runningCounts(int combination) {
        int[] counts = new int[groups.length];
        Arrays.setAll(counts, g -> groupSettings[g][combinations[combination][g]].length);
        return counts;
    }

    /**
     * Returns every way to pick one index below each size. The first index varies fastest, and the first row is all
     * zeros.
     */
    static int[][] cartesianProduct(int[] sizes) {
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

    private static void addGroupSettings(int[] modes, ActuatorGroup group, List<int[]> found) {
        found.add(modes);
        if (modes.length < group.size()) {
            for (int mode = modes.length == 0 ? 0 : modes[modes.length - 1];
                    mode < group.actuator().modes().size();
                    mode++) {
                int[] longer = Arrays.copyOf(modes, modes.length + 1);
                longer[modes.length] = mode;
                addGroupSettings(longer, group, found);
            }
        }
    }
}
