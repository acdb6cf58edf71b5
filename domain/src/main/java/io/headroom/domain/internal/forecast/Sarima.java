package io.headroom.domain.internal.forecast;

import java.util.Arrays;

/** SARIMA(1,1,1)(1,0,1) with a season of seven, fitted by conditional least squares. */
final class Sarima {
    private static final int SEASON = 7;
    private static final int LAGS = SEASON + 1;
    private static final int ITERATIONS = 12;
    private static final double FINITE_DIFFERENCE = 1e-5;

    /** Limits each coefficient, which keeps the model stationary and invertible. */
    private static final double MAX_COEFFICIENT = 0.99;

    private Sarima() {}

    static ForecastValues forecast(double[] series, int ahead) {
        double[] changes = new double[series.length - 1];
        Arrays.setAll(changes, i -> series[i + 1] - series[i]);
        // The coefficients are, in order: AR, MA, seasonal AR and seasonal MA.
        double[] terms = {0.3, -0.8, 0.8, -0.7};
        for (int round = 0; round < ITERATIONS; round++) {
            terms = gaussNewtonStep(changes, terms);
        }
        double[] path = Arrays.copyOf(changes, changes.length + ahead);
        double[] errors = Arrays.copyOf(errors(changes, terms), path.length);
        double[] values = new double[ahead];
        for (int i = 0; i < ahead; i++) {
            path[changes.length + i] = expected(path, errors, changes.length + i, terms);
            values[i] = (i == 0 ? series[series.length - 1] : values[i - 1]) + path[changes.length + i];
        }
        return new ForecastValues(
                values, new double[] {Math.sqrt(RidgeRegression.dot(errors, errors) / (changes.length - LAGS))});
    }

    /** Takes one Gauss-Newton step, and halves it until it lowers the squared error. */
    private static double[] gaussNewtonStep(double[] changes, double[] terms) {
        double[] errors = errors(changes, terms);
        double[][] slopes = new double[errors.length][terms.length];
        for (int term = 0; term < terms.length; term++) {
            double[] nudged = terms.clone();
            nudged[term] += FINITE_DIFFERENCE;
            double[] moved = errors(changes, nudged);
            for (int t = 0; t < errors.length; t++) {
                slopes[t][term] = (errors[t] - moved[t]) / FINITE_DIFFERENCE;
            }
        }
        double[] step = RidgeRegression.fit(slopes, errors, row -> 1, 1e-6);
        for (double share = 1; share > 0.01; share /= 2) {
            double[] tried = terms.clone();
            for (int term = 0; term < terms.length; term++) {
                tried[term] = Math.max(-MAX_COEFFICIENT, Math.min(MAX_COEFFICIENT, terms[term] + share * step[term]));
            }
            double[] triedErrors = errors(changes, tried);
            if (RidgeRegression.dot(triedErrors, triedErrors) < RidgeRegression.dot(errors, errors)) {
                return tried;
            }
        }
        return terms;
    }

    private static double[] errors(double[] changes, double[] terms) {
        double[] errors = new double[changes.length];
        for (int t = LAGS; t < changes.length; t++) {
            errors[t] = changes[t] - expected(changes, errors, t, terms);
        }
        return errors;
    }

    private static double expected(double[] changes, double[] errors, int t, double[] terms) {
        return terms[0] * changes[t - 1]
                + terms[2] * changes[t - SEASON]
                - terms[0] * terms[2] * changes[t - LAGS]
                + terms[1] * errors[t - 1]
                + terms[3] * errors[t - SEASON]
                + terms[1] * terms[3] * errors[t - LAGS];
    }
}
