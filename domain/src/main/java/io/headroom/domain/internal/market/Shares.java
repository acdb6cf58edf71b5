package io.headroom.domain.internal.market;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Splits whole units so that the parts add up to the total exactly. */
public final class Shares {
    private Shares() {}

    /** In proportion to weights that are zero or more; equally if all are zero. */
    public static long[] inProportion(long total, double[] weights) {
        double sum = Arrays.stream(weights).sum();
        return nearest(
                total,
                Arrays.stream(weights)
                        .map(weight -> total * (sum > 0 ? weight / sum : 1.0 / weights.length))
                        .toArray());
    }

    /** Gives each part what it wants, of either sign, and spreads what is over or short by the size of the wants. */
    public static long[] around(long total, double[] wants) {
        double gap = total - Arrays.stream(wants).sum();
        double size = Arrays.stream(wants).map(Math::abs).sum();
        return nearest(
                total,
                Arrays.stream(wants)
                        .map(want -> want + gap * (size > 0 ? Math.abs(want) / size : 1.0 / wants.length))
                        .toArray());
    }

    /** Rounds by largest remainder; the exact parts must add up to within one unit each of the total. */
    public static long[] nearest(long total, double[] exact) {
        long[] parts =
                Arrays.stream(exact).mapToLong(part -> (long) Math.floor(part)).toArray();
        long left = total - Arrays.stream(parts).sum();
        if (left != 0) {
            List<Integer> order = IntStream.range(0, exact.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> parts[i] - exact[i]))
                    .toList();
            for (int i = 0; i < Math.abs(left); i++) {
                parts[order.get(left > 0 ? i % parts.length : parts.length - 1 - i % parts.length)] +=
                        Long.signum(left);
            }
        }
        return parts;
    }

    /** The parts that are not zero, by the id at their index. */
    public static Map<String, Long> byId(List<String> ids, long[] parts) {
        Map<String, Long> byId = new LinkedHashMap<>();
        for (int i = 0; i < parts.length; i++) {
            if (parts[i] != 0) {
                byId.put(ids.get(i), parts[i]);
            }
        }
        return byId;
    }
}
