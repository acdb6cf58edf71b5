package io.headroom.domain.internal.estimate;

import java.util.Arrays;

/**
 * What the filter holds of one plant. The vector is its state, then a factor on its forecast load, then a load that no
 * forecast has, and then its parameters.
 *
 * @param covariance row after row
 */
public record Belief(int states, double[] mean, double[] covariance) {
    /** The name of the factor on the forecast load. */
    public static final String LOAD = "load";

    /** How long a load that no forecast has is expected to last. */
    static final double EXTRA_LASTS_S = 6 * 3600;

    public double[] state() {
        return Arrays.copyOf(mean, states);
    }

    public double loadFactor() {
        return mean[states];
    }

    public double extraLoad() {
        return mean[states + 1];
    }

    public double[] factors() {
        return Arrays.copyOfRange(mean, states + 2, mean.length);
    }

    /** What to expect so far ahead, where so much is forecast. */
    public double load(double forecast, double aheadS) {
        double load = loadFactor() * forecast + extraLoad() * Math.exp(-aheadS / EXTRA_LASTS_S);
        return forecast >= 0 ? Math.max(0, load) : load;
    }

    public double sigma(int index) {
        return Math.sqrt(Math.max(0, covariance[index * mean.length + index]));
    }
}
