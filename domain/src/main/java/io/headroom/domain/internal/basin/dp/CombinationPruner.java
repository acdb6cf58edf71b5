package io.headroom.domain.internal.basin.dp;

import io.headroom.plant.StepTariff;
import java.util.Arrays;

/**
 * Picks the combinations that are worth evaluating along a stretch: the cheapest in each bucket of similar flows, and
 * the one with the largest flow. It ranks by cost rather than by power, so at a negative price the combination that
 * takes more power wins.
 */
final class CombinationPruner {
    private final BasinProblem problem;
    private final PumpCombinations pumps;
    private final double minBucketM3s;
    private final OperatingPoints atFirst;
    private final OperatingPoints atLast;
    private final int[] cheapestByBucket;
    private final double[] eurPerM3sByBucket;
    private final int[] picked;
    private double bucketsPerM3s;

    CombinationPruner(BasinProblem problem, PumpCombinations pumps, double minBucketM3s, int maxBuckets) {
        this.problem = problem;
        this.pumps = pumps;
        this.minBucketM3s = minBucketM3s;
        cheapestByBucket = new int[maxBuckets + 2];
        eurPerM3sByBucket = new double[maxBuckets + 2];
        Arrays.fill(cheapestByBucket, -1);
        picked = new int[pumps.combinations.length + 1];
        atFirst = new OperatingPoints(pumps);
        atLast = new OperatingPoints(pumps);
    }

    /** Prepares for a stretch, given the heads at its two ends. */
    void moveToStretch(int step, double firstHeadM, double lastHeadM) {
        atFirst.evaluateAt(problem, step, firstHeadM);
        atLast.evaluateAt(problem, step, lastHeadM);
        bucketsPerM3s = 1 / Math.max(minBucketM3s, atFirst.maxFlowM3s() / (cheapestByBucket.length - 2));
    }

    /**
     * Picks among the move's combinations, and returns how many it picked. A combination takes part only if it keeps to
     * the ratings along the whole stretch.
     */
    int pick(RunStates.Move move, StepTariff tariff) {
        int count = 0;
        int strongest = -1;
        double idleEur = tariff.costEur(0, problem.stepS());
        for (int c : move.combinations()) {
            double flowM3s = atFirst.totalM3s[c];
            if (Double.isNaN(flowM3s + atLast.totalM3s[c])) {
                continue;
            }
            // Running no pump has a bucket to itself. The other combinations are compared by cost per m³, because the
            // flows in a bucket still differ a little.
            int bucket = c == 0 ? 0 : 1 + (int) (flowM3s * bucketsPerM3s);
            double eurPerM3s =
                    (tariff.costEur((atFirst.totalKw[c] + atLast.totalKw[c]) / 2, problem.stepS()) - idleEur) / flowM3s;
            boolean isFirst = cheapestByBucket[bucket] < 0;
            if (isFirst) {
                picked[count++] = bucket;
            }
            if (isFirst || eurPerM3s < eurPerM3sByBucket[bucket]) {
                cheapestByBucket[bucket] = c;
                eurPerM3sByBucket[bucket] = eurPerM3s;
            }
            strongest = strongest < 0 || flowM3s > atFirst.totalM3s[strongest] ? c : strongest;
        }
        boolean hasStrongest = strongest < 0;
        for (int i = 0; i < count; i++) {
            int bucket = picked[i];
            picked[i] = cheapestByBucket[bucket];
            cheapestByBucket[bucket] = -1;
            hasStrongest |= picked[i] == strongest;
        }
        if (!hasStrongest) {
            picked[count++] = strongest;
        }
        return count;
    }

    /** Returns a picked combination's mean flow under the move, at one end of the stretch. */
    double flowM3s(int index, RunStates.Move move, boolean isFirst) {
        return weightedSum((isFirst ? atFirst : atLast).flowM3s, index, move);
    }

    double powerKw(int index, RunStates.Move move, boolean isFirst) {
        return weightedSum((isFirst ? atFirst : atLast).powerKw, index, move);
    }

    private double weightedSum(double[][] byPart, int index, RunStates.Move move) {
        int[] parts = pumps.combinations[picked[index]];
        double sum = 0;
        for (int g = 0; g < parts.length; g++) {
            sum += move.outputByGroup()[g] * byPart[g][parts[g]];
        }
        return sum;
    }
}
