package io.headroom.domain.internal.kind;

/** Values on evenly spaced nodes. */
public final class Nodes {
    private Nodes() {}

    /** Linear between nodes; beyond them the last slope goes on, which steers back to the band. */
    public static double valueAt(double[] values, double position) {
        int node = Math.max(0, Math.min(values.length - 2, (int) position));
        return values[node] + (position - node) * (values[node + 1] - values[node]);
    }
}
