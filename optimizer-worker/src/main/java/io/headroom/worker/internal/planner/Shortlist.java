package io.headroom.worker.internal.planner;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Picks the combinations worth sweeping along a stretch: the cheapest of each bucket of like flows, and the strongest.
 * It ranks by cost and not by power, so at a negative price the dearer combination wins.
 */
final class Shortlist {
    /** A combination's flow and cost at the two ends of a stretch. */
    static final class Line {
        double firstM3s;
        double lastM3s;
        double firstEur;
        double lastEur;
    }

    private final Problem problem;
    private final Station station;
    private final double leastBucketM3s;
    private final Line[] lines;
    private final boolean[] runs;
    private final int[] cheapestByBucket;
    private final int[] picked;
    private Duty atFirst;
    private Duty atLast;
    private double bucketsPerM3s;

    Shortlist(Problem problem, Station station, double leastBucketM3s, int mostBuckets) {
        this.problem = problem;
        this.station = station;
        this.leastBucketM3s = leastBucketM3s;
        lines = Stream.generate(Line::new).limit(station.combinations.length).toArray(Line[]::new);
        runs = new boolean[lines.length];
        cheapestByBucket = new int[mostBuckets + 2];
        Arrays.fill(cheapestByBucket, -1);
        picked = new int[lines.length + 1];
        atFirst = new Duty(station);
        atLast = atFirst;
    }

    /** Finds the combinations that keep to the ratings along the whole stretch. */
    void rate(Duty first, Duty last) {
        atFirst = first;
        atLast = last;
        double mostM3s = 0;
        for (int c = 0; c < runs.length; c++) {
            int[] parts = station.combinations[c];
            double flowM3s = Math.max(Duty.sum(first.flowM3s, parts), Duty.sum(last.flowM3s, parts));
            runs[c] = flowM3s <= problem.basin().maxPumpedM3s()
                    && Math.max(Duty.sum(first.powerKw, parts), Duty.sum(last.powerKw, parts)) <= problem.limitKw();
            mostM3s = runs[c] ? Math.max(mostM3s, flowM3s) : mostM3s;
        }
        bucketsPerM3s = 1 / Math.max(leastBucketM3s, mostM3s / (cheapestByBucket.length - 2));
    }

    /** Returns how many it picked. */
    int pick(RunStates.Move move, Tariff tariff) {
        int count = 0;
        int strongest = -1;
        for (int c : move.combinations()) {
            if (!runs[c]) {
                continue;
            }
            Line line = draw(c, move.outputByGroup(), tariff);
            // Standing still has a bucket to itself.
            int bucket = c == 0 ? 0 : 1 + (int) (line.firstM3s * bucketsPerM3s);
            int rival = cheapestByBucket[bucket];
            if (rival < 0) {
                picked[count++] = bucket;
            }
            if (rival < 0 || isCheaper(line, lines[rival])) {
                cheapestByBucket[bucket] = c;
            }
            strongest = strongest < 0 || line.firstM3s > lines[strongest].firstM3s ? c : strongest;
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

    Line picked(int index) {
        return lines[picked[index]];
    }

    /** For each m³ moved, since the flows in a bucket still differ a little. */
    private static boolean isCheaper(Line line, Line rival) {
        return (line.firstEur + line.lastEur) * rival.firstM3s < (rival.firstEur + rival.lastEur) * line.firstM3s;
    }

    private Line draw(int combination, double[] outputByGroup, Tariff tariff) {
        int[] parts = station.combinations[combination];
        Line line = lines[combination];
        double firstKw = 0;
        double lastKw = 0;
        line.firstM3s = 0;
        line.lastM3s = 0;
        for (int g = 0; g < parts.length; g++) {
            line.firstM3s += outputByGroup[g] * atFirst.flowM3s[g][parts[g]];
            line.lastM3s += outputByGroup[g] * atLast.flowM3s[g][parts[g]];
            firstKw += outputByGroup[g] * atFirst.powerKw[g][parts[g]];
            lastKw += outputByGroup[g] * atLast.powerKw[g][parts[g]];
        }
        double idleEur = tariff.costEur(0, problem.stepS());
        line.firstEur = tariff.costEur(firstKw, problem.stepS()) - idleEur;
        line.lastEur = tariff.costEur(lastKw, problem.stepS()) - idleEur;
        return line;
    }
}
