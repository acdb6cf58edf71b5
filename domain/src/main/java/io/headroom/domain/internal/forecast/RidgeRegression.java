package io.headroom.domain.internal.forecast;

import java.util.function.IntToDoubleFunction;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;

/**
 * Ridge regression: weighted least squares with a penalty on the size of the coefficients. The penalty also guarantees
 * a unique solution.
 */
final class RidgeRegression {
    private RidgeRegression() {}

    static double[] fit(double[][] rows, double[] targets, IntToDoubleFunction weightOfRow, double penalty) {
        int size = rows[0].length;
        double[][] gram = new double[size][size];
        double[] moments = new double[size];
        for (int r = 0; r < rows.length; r++) {
            double weight = weightOfRow.applyAsDouble(r);
            for (int i = 0; i < size; i++) {
                double weighted = weight * rows[r][i];
                moments[i] += weighted * targets[r];
                for (int j = 0; j <= i; j++) {
                    gram[i][j] += weighted * rows[r][j];
                }
            }
        }
        for (int i = 0; i < size; i++) {
            gram[i][i] += penalty + 1e-10 * gram[i][i];
            for (int j = 0; j < i; j++) {
                gram[j][i] = gram[i][j];
            }
        }
        return new CholeskyDecomposition(MatrixUtils.createRealMatrix(gram), 1e-12, 0)
                .getSolver()
                .solve(MatrixUtils.createRealVector(moments))
                .toArray();
    }

    static double dot(double[] coefficients, double[] row) {
        double sum = 0;
        for (int i = 0; i < row.length; i++) {
            sum += coefficients[i] * row[i];
        }
        return sum;
    }
}
