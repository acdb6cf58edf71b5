package io.headroom.domain.internal.estimate;

import io.headroom.domain.internal.plant.Drive;
import io.headroom.domain.internal.plant.PlantModel;
import io.headroom.domain.internal.time.Quarters;
import java.util.Arrays;

/**
 * An extended Kalman filter for any kind of plant. It computes the Jacobian by finite differences, so a kind only has
 * to supply its physics.
 */
public final class Filter {
    private static final double LOAD_SIGMA = 0.15;
    private static final double LOAD_DRIFT_PER_DAY = 0.02;
    /** The standard deviation of the extra load, as a share of the forecast load. */
    private static final double EXTRA_SHARE = 0.08;
    /** The model error of a step, as a share of the change that the actuators and the gate cause in that step. */
    private static final double DRIVE_SHARE = 0.03;

    /** A residual of more standard deviations than this is attributed to a sudden extra load. */
    private static final double SURPRISE_SIGMAS = 3.5;
    private static final double NUDGE = 1e-4;
    private static final double LEAST_FACTOR = 0.5;
    private static final double MOST_FACTOR = 2;

    private final PlantModel model;
    private final int states;
    private final int size;
    private final double noise;

    /** The time between two readings, with its forecast boundary conditions and the control input that was applied. */
    public record Period(double[] conditions, Drive drive, double seconds) {}

    public Filter(PlantModel model) {
        this.model = model;
        states = model.stateNames().size();
        size = states + 2 + model.parameters().size();
        noise = model.gauge().noise();
    }

    /** Whether a stored estimate has the dimensions of this plant. It may not, after a change to the fleet file. */
    public boolean fits(Belief belief) {
        return belief.mean().length == size && belief.states() == states;
    }

    /** Returns the estimate to start from, with all factors at 1. */
    public Belief first(double[] state) {
        double[] mean = new double[size];
        double[] covariance = new double[size * size];
        Arrays.fill(mean, 1);
        mean[states + 1] = 0;
        covariance[states * size + states] = LOAD_SIGMA * LOAD_SIGMA;
        for (int i = states + 2; i < size; i++) {
            covariance[i * size + i] =
                    Math.pow(model.parameters().get(i - states - 2).sigma(), 2);
        }
        return seated(new Belief(states, mean, covariance), state);
    }

    /** Resets the state to the given readings. The load and parameter estimates stay as they are. */
    public Belief seated(Belief belief, double[] state) {
        double[] mean = belief.mean().clone();
        double[] covariance = belief.covariance().clone();
        for (int i = 0; i < states; i++) {
            mean[i] = state[i];
            for (int j = 0; j < size; j++) {
                covariance[i * size + j] = i == j ? noise * noise : 0;
                covariance[j * size + i] = covariance[i * size + j];
            }
        }
        return new Belief(states, mean, covariance);
    }

    /** The prediction step: advances the estimate over the period. */
    public Belief predicted(Belief belief, Period period) {
        return predicted(belief, period, 0);
    }

    /**
     * Returns {@code predicted}, unless the residual is an outlier. In that case it predicts again with a larger
     * variance on the extra load, so that the correction changes that load instead of the parameters.
     */
    public Belief allowingFor(double residual, Belief predicted, Belief before, Period period) {
        return Math.abs(residual) > SURPRISE_SIGMAS * residualSigma(predicted)
                ? predicted(before, period, residual)
                : predicted;
    }

    /** Returns the standard deviation of the difference between a healthy gauge's reading and this prediction. */
    public double residualSigma(Belief predicted) {
        return Math.hypot(predicted.sigma(0), noise);
    }

    /** The correction step: updates the estimate with the readings. Pass NaN for a state variable that was not read. */
    public Belief corrected(Belief predicted, double[] readings) {
        double[] mean = predicted.mean().clone();
        double[] covariance = predicted.covariance().clone();
        for (int read = 0; read < states; read++) {
            if (!Double.isNaN(readings[read])) {
                double[] row = Arrays.copyOfRange(covariance, read * size, (read + 1) * size);
                double variance = row[read] + noise * noise;
                double residual = readings[read] - mean[read];
                for (int i = 0; i < size; i++) {
                    mean[i] += row[i] / variance * residual;
                    for (int j = 0; j < size; j++) {
                        covariance[i * size + j] -= row[i] * row[j] / variance;
                    }
                }
            }
        }
        for (int i = states; i < size; i++) {
            mean[i] = i == states + 1 ? mean[i] : Math.max(LEAST_FACTOR, Math.min(MOST_FACTOR, mean[i]));
        }
        return new Belief(states, mean, covariance);
    }

    /** Returns how far one more unit of load moves the gauge in an hour. */
    public double perLoadHour(Belief belief, Period period) {
        double[] more = belief.mean().clone();
        more[states + 1] += 1;
        return (next(more, period)[0] - next(belief.mean(), period)[0]) * 3600 / period.seconds;
    }

    private Belief predicted(Belief belief, Period period, double surprise) {
        double[] mean = next(belief.mean(), period);
        double[] jacobian = new double[size * size];
        for (int j = 0; j < size; j++) {
            double[] nudged = belief.mean().clone();
            nudged[j] += NUDGE;
            double[] moved = next(nudged, period);
            for (int i = 0; i < size; i++) {
                jacobian[i * size + j] = (moved[i] - mean[i]) / NUDGE;
            }
        }
        double[] before = belief.covariance().clone();
        int extra = states + 1;
        // The extra load's standard deviation is at least a load that moves the gauge by its noise before it decays.
        double perLoad = Math.max(1e-12, Math.abs(jacobian[extra]));
        double usualExtra =
                EXTRA_SHARE * Math.abs(period.conditions[0]) + noise / Belief.EXTRA_LASTS_S * period.seconds / perLoad;
        before[extra * size + extra] +=
                usualExtra * usualExtra * -Math.expm1(-2 * period.seconds / Belief.EXTRA_LASTS_S)
                        + Math.pow(surprise / perLoad, 2);
        double[] covariance = timesTransposed(jacobian, timesTransposed(jacobian, before));
        double[] idle = next(belief.mean(), new Period(period.conditions, Drive.NONE, period.seconds));
        for (int i = 0; i < states; i++) {
            covariance[i * size + i] +=
                    Math.pow(DRIVE_SHARE * (mean[i] - idle[i]), 2) * Quarters.SECONDS / Math.max(60, period.seconds);
        }
        double days = period.seconds / (Quarters.PER_DAY * Quarters.SECONDS);
        covariance[states * size + states] += LOAD_DRIFT_PER_DAY * LOAD_DRIFT_PER_DAY * days;
        for (int i = states + 2; i < size; i++) {
            covariance[i * size + i] +=
                    Math.pow(model.parameters().get(i - states - 2).driftPerDay(), 2) * days;
        }
        return new Belief(states, mean, covariance);
    }

    private double[] next(double[] mean, Period period) {
        double[] conditions = period.conditions.clone();
        conditions[0] = mean[states] * conditions[0] + mean[states + 1];
        double[] state = model.advance(
                Arrays.copyOf(mean, states),
                Arrays.copyOfRange(mean, states + 2, size),
                conditions,
                period.drive,
                period.seconds);
        double[] next = mean.clone();
        System.arraycopy(state, 0, next, 0, states);
        next[states + 1] *= Math.exp(-period.seconds / Belief.EXTRA_LASTS_S);
        return next;
    }

    private double[] timesTransposed(double[] left, double[] right) {
        double[] product = new double[size * size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double sum = 0;
                for (int k = 0; k < size; k++) {
                    sum += left[i * size + k] * right[j * size + k];
                }
                product[i * size + j] = sum;
            }
        }
        return product;
    }
}
