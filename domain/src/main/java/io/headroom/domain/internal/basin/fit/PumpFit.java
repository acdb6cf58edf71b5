package io.headroom.domain.internal.basin.fit;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.basin.CurveMode;
import io.headroom.domain.internal.basin.Quadratic;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.stat.regression.OLSMultipleLinearRegression;

/** Fits a pump's flow and power as functions of head, by least squares. */
public final class PumpFit {
    private static final int MIN_POINTS = 3;
    private static final int MIN_POINTS_FOR_QUADRATIC = 8;

    /** The quadratic term must be this many standard errors away from zero; otherwise a straight line is fitted. */
    private static final double SIGNIFICANT_STANDARD_ERRORS = 4;

    /** One measurement of a running pump. The speed may be in any unit. */
    public record Point(double headM, double flowM3s, double powerKw, double speed) {}

    /** A fitted mode, with the root mean square error of its flow and power curves. */
    public record FittedMode(CurveMode mode, int points, double flowErrorM3s, double powerErrorKw) {}

    private PumpFit() {}

    /** Fits one mode to points that were all measured at the same speed. */
    public static FittedMode fitMode(String name, List<Point> points) {
        if (points.size() < MIN_POINTS
                || points.stream().mapToDouble(Point::headM).distinct().count() < 2) {
            throw new BadInputException("mode %s needs at least %d points, at two or more heads, and has %d"
                    .formatted(name, MIN_POINTS, points.size()));
        }
        var mode = new CurveMode(name, fitCurve(points, Point::flowM3s), fitCurve(points, Point::powerKw));
        return new FittedMode(
                mode,
                points.size(),
                rootMeanSquare(points, point -> mode.flowM3s(point.headM) - point.flowM3s),
                rootMeanSquare(points, point -> mode.powerKw(point.headM) - point.powerKw));
    }

    /**
     * Fits evenly spaced modes, from the lowest measured speed to the highest. The affinity laws first convert all
     * points to the highest speed, for a single fit: flow scales with speed, head with its square and power with its
     * cube.
     */
    public static List<FittedMode> fitModesBySpeed(List<Point> points, int modes) {
        DoubleSummaryStatistics speeds =
                points.stream().mapToDouble(Point::speed).summaryStatistics();
        FittedMode top = fitMode(
                "100%",
                points.stream()
                        .map(point -> {
                            double share = point.speed / speeds.getMax();
                            return new Point(
                                    point.headM / (share * share),
                                    point.flowM3s / share,
                                    point.powerKw / (share * share * share),
                                    1);
                        })
                        .toList());
        double lowest = speeds.getMin() / speeds.getMax();
        return IntStream.range(0, modes)
                .mapToLong(i -> Math.round(100 * (modes == 1 ? 1 : lowest + (1 - lowest) * i / (modes - 1))))
                .distinct()
                .mapToObj(percent -> {
                    double share = percent / 100.0;
                    var mode = new CurveMode(
                            percent + "%",
                            scaled(top.mode.flowByHead(), share, share),
                            scaled(top.mode.powerByHead(), share, Math.pow(share, 3)));
                    return new FittedMode(
                            mode, top.points, top.flowErrorM3s * share, top.powerErrorKw * Math.pow(share, 3));
                })
                .toList();
    }

    private static Quadratic scaled(Quadratic atTop, double speedShare, double factor) {
        double head = speedShare * speedShare;
        return new Quadratic(
                factor * atTop.constant(), factor * atTop.linear() / head, factor * atTop.square() / (head * head));
    }

    private static Quadratic fitCurve(List<Point> points, ToDoubleFunction<Point> measured) {
        double[] values = points.stream().mapToDouble(measured).toArray();
        var regression = new OLSMultipleLinearRegression();
        if (points.size() >= MIN_POINTS_FOR_QUADRATIC
                && points.stream().mapToDouble(Point::headM).distinct().count() > 3) {
            regression.newSampleData(
                    values,
                    points.stream()
                            .map(point -> new double[] {point.headM, point.headM * point.headM})
                            .toArray(double[][]::new));
            double[] quadratic = regression.estimateRegressionParameters();
            if (Math.abs(quadratic[2])
                    > SIGNIFICANT_STANDARD_ERRORS * regression.estimateRegressionParametersStandardErrors()[2]
                            + 1e-9 * Math.abs(quadratic[0])) {
                return new Quadratic(quadratic[0], quadratic[1], quadratic[2]);
            }
        }
        regression.newSampleData(
                values, points.stream().map(point -> new double[] {point.headM}).toArray(double[][]::new));
        double[] linear = regression.estimateRegressionParameters();
        return new Quadratic(linear[0], linear[1], 0);
    }

    private static double rootMeanSquare(List<Point> points, ToDoubleFunction<Point> residual) {
        return Math.sqrt(points.stream()
                .mapToDouble(residual)
                .map(value -> value * value)
                .average()
                .orElseThrow());
    }
}
