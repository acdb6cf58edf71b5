package io.headroom.domain.internal.market;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Splits a whole number into whole parts that add up to it exactly. */
public final class Apportionment {
    private Apportionment() {}

    /** Splits in proportion to weights that are zero or more. If all weights are zero, it splits equally. */
    public static long[] inProportion(long total, double[] weights) {
        double sum = Arrays.stream(weights).sum();
        return byLargestRemainder(
                total,
                Arrays.stream(weights)
                        .map(weight -> total * (sum > 0 ? weight / sum : 1.0 / weights.length))
                        .toArray());
    }

    /**
     * Gives each part the amount that it asks for, which may be negative. Any difference from the total is spread in
     * proportion to the absolute amounts.
     */
    public static long[] fromRequests(long total, double[] requests) {
        double gap = total - Arrays.stream(requests).sum();
        double size = Arrays.stream(requests).map(Math::abs).sum();
        return byLargestRemainder(
                total,
                Arrays.stream(requests)
                        .map(request -> request + gap * (size > 0 ? Math.abs(request) / size : 1.0 / requests.length))
                        .toArray());
    }

    /**
     * Rounds by the largest remainder method. The sum of the exact parts must be within one unit per part of the total.
     */
    public static long[] byLargestRemainder(long total, double[] exact) {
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

    /** Maps each id to the part at the same index, leaving out parts that are zero. */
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
