package io.headroom.domain.internal;

/** Reads values between the evenly spaced nodes of a grid. */
public final class Interpolation {
    private Interpolation() {}

    /**
     * Interpolates linearly. Beyond the grid the outermost slope goes on, so that plans steer back towards the band.
     */
    public static double valueAt(double[] values, double position) {
        int node = Math.max(0, Math.min(values.length - 2, (int) position));
        return values[node] + (position - node) * (values[node + 1] - values[node]);
    }
}
