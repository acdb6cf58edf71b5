package io.headroom.cli.internal.bench;

import java.util.Collection;

/** The median, 99th percentile and maximum of a set of latencies. */
public record Latencies(int samples, double medianMs, double p99Ms, double slowestMs) {
    static Latencies of(Collection<Double> millis) {
        double[] sorted =
                millis.stream().mapToDouble(Double::doubleValue).sorted().toArray();
        return new Latencies(
                sorted.length, sorted[sorted.length / 2], sorted[sorted.length * 99 / 100], sorted[sorted.length - 1]);
    }

    public String describe() {
        return "median %.1f ms, p99 %.1f ms, slowest %.1f ms".formatted(medianMs, p99Ms, slowestMs);
    }
}
