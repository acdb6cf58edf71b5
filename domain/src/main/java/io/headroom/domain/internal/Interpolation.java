package io.headroom.domain.internal;

/** Values on evenly spaced nodes. */
public final class Interpolation {
    private Interpolation() {}

    /** Linear between nodes; beyond them the last slope goes on, which steers back to the band. */
    public static double valueAt(double[] values, double position) {
        int node = Math.max(0, Math.min(values.length - 2, (int) position));
        return values[node] + (position - node) * (values[node + 1] - values[node]);
    }
}
