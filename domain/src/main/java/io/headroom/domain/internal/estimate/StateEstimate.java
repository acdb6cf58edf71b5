package io.headroom.domain.internal.estimate;

import java.util.Arrays;

/**
 * The Kalman filter's estimate for one plant. The vector holds, in order: the plant's state, a factor on the forecast
 * load, an extra load that the forecast missed, and a factor on each of the plant's parameters. The load is what fills
 * or drains the plant, such as a basin's inflow.
 *
 * @param stateCount the number of state variables
 * @param covariance in row-major order
 */
public record StateEstimate(int stateCount, double[] mean, double[] covariance) {
    /** The name under which the factor on the forecast load is published. */
    public static final String LOAD = "load";

    /** The time constant with which the extra load is expected to decay. */
    static final double EXTRA_LOAD_DECAY_S = 6 * 3600;

    public double[] state() {
        return Arrays.copyOf(mean, stateCount);
    }

    public double loadFactor() {
        return mean[stateCount];
    }

    public double extraLoad() {
        return mean[stateCount + 1];
    }

    /** Returns the factors on the plant's parameters. */
    public double[] factors() {
        return Arrays.copyOfRange(mean, stateCount + 2, mean.length);
    }

    /**
     * Corrects a forecast load that lies {@code aheadS} seconds ahead. A load that is forecast as zero or more never
     * becomes negative.
     */
    public double correctedLoad(double forecast, double aheadS) {
        double load = loadFactor() * forecast + extraLoad() * Math.exp(-aheadS / EXTRA_LOAD_DECAY_S);
        return forecast >= 0 ? Math.max(0, load) : load;
    }

    /** Returns the standard deviation of one element of the vector. */
    public double sigma(int index) {
        return Math.sqrt(Math.max(0, covariance[index * mean.length + index]));
    }
}
