package io.headroom.domain.internal.estimate;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.ControlInput;
import io.headroom.plant.PlantModel;
import java.util.Arrays;

/**
 * An extended Kalman filter for any kind of plant. It computes the Jacobian by finite differences, so a kind only has
 * to supply its physics.
 */
public final class KalmanFilter {
    private static final double LOAD_SIGMA = 0.15;
    private static final double LOAD_DRIFT_PER_DAY = 0.02;
    /** The standard deviation of the extra load, as a share of the forecast load. */
    private static final double EXTRA_LOAD_SHARE = 0.08;
    /** The model error of a step, as a share of the change that the actuators and the gate cause in that step. */
    private static final double CONTROL_ERROR_SHARE = 0.03;

    /** A residual of more standard deviations than this is attributed to a sudden extra load. */
    private static final double OUTLIER_SIGMAS = 3.5;

    private static final double FINITE_DIFFERENCE = 1e-4;
    private static final double MIN_FACTOR = 0.5;
    private static final double MAX_FACTOR = 2;

    private final PlantModel model;
    private final int stateCount;
    private final int size;
    private final double sensorSigma;

    /** The time between two readings, with its forecast boundary conditions and the control input that was applied. */
    public record Period(double[] conditions, ControlInput input, double seconds) {}

    public KalmanFilter(PlantModel model) {
        this.model = model;
        stateCount = model.stateNames().size();
        size = stateCount + 2 + model.parameters().size();
        sensorSigma = model.gauge().noise();
    }

    /** Whether a stored estimate has the dimensions of this plant. It may not, after a change to the fleet file. */
    public boolean isCompatible(StateEstimate estimate) {
        return estimate.mean().length == size && estimate.stateCount() == stateCount;
    }

    /** Returns the estimate to start from, with all factors at 1. */
    public StateEstimate initialEstimate(double[] state) {
        double[] mean = new double[size];
        double[] covariance = new double[size * size];
        Arrays.fill(mean, 1);
        mean[stateCount + 1] = 0;
        covariance[stateCount * size + stateCount] = LOAD_SIGMA * LOAD_SIGMA;
        for (int i = stateCount + 2; i < size; i++) {
            covariance[i * size + i] =
                    Math.pow(model.parameters().get(i - stateCount - 2).sigma(), 2);
        }
        return resetState(new StateEstimate(stateCount, mean, covariance), state);
    }

    /** Resets the state to the given readings. The load and parameter estimates stay as they are. */
    public StateEstimate resetState(StateEstimate estimate, double[] state) {
        double[] mean = estimate.mean().clone();
        double[] covariance = estimate.covariance().clone();
        for (int i = 0; i < stateCount; i++) {
            mean[i] = state[i];
            for (int j = 0; j < size; j++) {
                covariance[i * size + j] = i == j ? sensorSigma * sensorSigma : 0;
                covariance[j * size + i] = covariance[i * size + j];
            }
        }
        return new StateEstimate(stateCount, mean, covariance);
    }

    /** The prediction step: advances the estimate over the period. */
    public StateEstimate predict(StateEstimate estimate, Period period) {
        return predict(estimate, period, 0);
    }

    /**
     * Returns {@code predicted}, unless the residual is an outlier. In that case it predicts again with a larger
     * variance on the extra load, so that the correction changes that load instead of the parameters.
     */
    public StateEstimate repredictIfOutlier(
            double residual, StateEstimate predicted, StateEstimate before, Period period) {
        return Math.abs(residual) > OUTLIER_SIGMAS * residualSigma(predicted)
                ? predict(before, period, residual)
                : predicted;
    }

    /** Returns the standard deviation of the difference between a healthy gauge's reading and this prediction. */
    public double residualSigma(StateEstimate predicted) {
        return Math.hypot(predicted.sigma(0), sensorSigma);
    }

    /** The correction step: updates the estimate with the readings. Pass NaN for a state variable that was not read. */
    public StateEstimate correct(StateEstimate predicted, double[] readings) {
        double[] mean = predicted.mean().clone();
        double[] covariance = predicted.covariance().clone();
        for (int read = 0; read < stateCount; read++) {
            if (!Double.isNaN(readings[read])) {
                double[] row = Arrays.copyOfRange(covariance, read * size, (read + 1) * size);
                double variance = row[read] + sensorSigma * sensorSigma;
                double residual = readings[read] - mean[read];
                for (int i = 0; i < size; i++) {
                    mean[i] += row[i] / variance * residual;
                    for (int j = 0; j < size; j++) {
                        covariance[i * size + j] -= row[i] * row[j] / variance;
                    }
                }
            }
        }
        for (int i = stateCount; i < size; i++) {
            mean[i] = i == stateCount + 1 ? mean[i] : Math.max(MIN_FACTOR, Math.min(MAX_FACTOR, mean[i]));
        }
        return new StateEstimate(stateCount, mean, covariance);
    }

    /** Returns how far one more unit of load moves the gauge in an hour. */
    public double gaugeChangePerLoadHour(StateEstimate estimate, Period period) {
        double[] more = estimate.mean().clone();
        more[stateCount + 1] += 1;
        return (advance(more, period)[0] - advance(estimate.mean(), period)[0]) * 3600 / period.seconds;
    }

    private StateEstimate predict(StateEstimate estimate, Period period, double outlierResidual) {
        double[] mean = advance(estimate.mean(), period);
        double[] jacobian = new double[size * size];
        for (int j = 0; j < size; j++) {
            double[] nudged = estimate.mean().clone();
            nudged[j] += FINITE_DIFFERENCE;
            double[] moved = advance(nudged, period);
            for (int i = 0; i < size; i++) {
                jacobian[i * size + j] = (moved[i] - mean[i]) / FINITE_DIFFERENCE;
            }
        }
        double[] before = estimate.covariance().clone();
        int extra = stateCount + 1;
        // The extra load's standard deviation is at least a load that moves the gauge by its noise before it decays.
        double perLoad = Math.max(1e-12, Math.abs(jacobian[extra]));
        double extraSigma = EXTRA_LOAD_SHARE * Math.abs(period.conditions[0])
                + sensorSigma / StateEstimate.EXTRA_LOAD_DECAY_S * period.seconds / perLoad;
        before[extra * size + extra] +=
                extraSigma * extraSigma * -Math.expm1(-2 * period.seconds / StateEstimate.EXTRA_LOAD_DECAY_S)
                        + Math.pow(outlierResidual / perLoad, 2);
        double[] covariance = timesTransposed(jacobian, timesTransposed(jacobian, before));
        double[] idle = advance(estimate.mean(), new Period(period.conditions, ControlInput.NONE, period.seconds));
        for (int i = 0; i < stateCount; i++) {
            covariance[i * size + i] += Math.pow(CONTROL_ERROR_SHARE * (mean[i] - idle[i]), 2)
                    * Quarters.SECONDS
                    / Math.max(60, period.seconds);
        }
        double days = period.seconds / (Quarters.PER_DAY * Quarters.SECONDS);
        covariance[stateCount * size + stateCount] += LOAD_DRIFT_PER_DAY * LOAD_DRIFT_PER_DAY * days;
        for (int i = stateCount + 2; i < size; i++) {
            covariance[i * size + i] +=
                    Math.pow(model.parameters().get(i - stateCount - 2).driftPerDay(), 2) * days;
        }
        return new StateEstimate(stateCount, mean, covariance);
    }

    private double[] advance(double[] mean, Period period) {
        double[] conditions = period.conditions.clone();
        conditions[0] = mean[stateCount] * conditions[0] + mean[stateCount + 1];
        double[] state = model.advance(
                Arrays.copyOf(mean, stateCount),
                Arrays.copyOfRange(mean, stateCount + 2, size),
                conditions,
                period.input,
                period.seconds);
        double[] next = mean.clone();
        System.arraycopy(state, 0, next, 0, stateCount);
        next[stateCount + 1] *= Math.exp(-period.seconds / StateEstimate.EXTRA_LOAD_DECAY_S);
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
