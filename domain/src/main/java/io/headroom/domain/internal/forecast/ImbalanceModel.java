package io.headroom.domain.internal.forecast;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Forecasts imbalance prices hours ahead, by a ridge regression of settled imbalance prices on the surrounding
 * day-ahead prices. Each quarter of the hour has its own coefficients: power plants ramp through an hour while the
 * hourly product is flat, so the grid tends to be short at one end of the hour and long at the other.
 */
public final class ImbalanceModel {
    public static final int HISTORY_DAYS = 180;

    private static final int MIN_DAYS = 14;
    private static final double HALF_LIFE_DAYS = 90;
    private static final double PENALTY = 20;
    private static final double SCALE_EUR_MWH = 30;

    /**
     * The spread over the day-ahead price is capped, so that one scarcity spike does not dominate the forecast for
     * months.
     */
    private static final double MAX_SPREAD_EUR_MWH = 600;

    private ImbalanceModel() {}

    /**
     * Forecasts the quarter-hours in {@code [first, end)}. Returns empty if there are less than two weeks of settled
     * prices.
     *
     * @param dayAhead the published day-ahead prices, followed by their forecast
     * @param settled the settled shortage or surplus prices, as far as they are known
     */
    public static Optional<ForecastValues> forecast(Series dayAhead, Series settled, long first, long end) {
        long from = Math.max(settled.firstQuarter(), first - (long) HISTORY_DAYS * Quarters.PER_DAY);
        var forecastValues = new ForecastValues(new double[(int) (end - first)], new double[(int) (end - first)]);
        for (int part = 0; part < Quarters.PER_HOUR; part++) {
            long[] past = LongStream.iterate(
                            from + Math.floorMod(part - from, Quarters.PER_HOUR),
                            quarter -> quarter < settled.endQuarter(),
                            quarter -> quarter + Quarters.PER_HOUR)
                    .filter(quarter -> settled.has(quarter) && dayAhead.has(quarter))
                    .toArray();
            if (past.length < MIN_DAYS * HourlyTable.HOURS) {
                return Optional.empty();
            }
            double[][] rows = Arrays.stream(past)
                    .mapToObj(quarter -> features(dayAhead, quarter))
                    .toArray(double[][]::new);
            double[] spreads = Arrays.stream(past)
                    .mapToDouble(quarter -> Math.max(
                            -MAX_SPREAD_EUR_MWH,
                            Math.min(MAX_SPREAD_EUR_MWH, settled.at(quarter) - dayAhead.at(quarter))))
                    .toArray();
            double[] terms = RidgeRegression.fit(
                    rows,
                    spreads,
                    row -> Math.exp((past[row] - first) * Math.log(2) / (HALF_LIFE_DAYS * Quarters.PER_DAY)),
                    PENALTY);
            double sigma = Math.sqrt(IntStream.range(0, rows.length)
                    .mapToDouble(row -> Math.pow(RidgeRegression.dot(terms, rows[row]) - spreads[row], 2))
                    .average()
                    .orElseThrow());
            for (long quarter = first + Math.floorMod(part - first, Quarters.PER_HOUR);
                    quarter < end;
                    quarter += Quarters.PER_HOUR) {
                forecastValues.values()[(int) (quarter - first)] =
                        dayAhead.at(quarter) + RidgeRegression.dot(terms, features(dayAhead, quarter));
                forecastValues.sigmas()[(int) (quarter - first)] = sigma;
            }
        }
        return Optional.of(forecastValues);
    }

    private static double[] features(Series dayAhead, long quarter) {
        double eurMwh = dayAhead.at(quarter);
        double angle = 2 * Math.PI * Math.floorMod(quarter, Quarters.PER_DAY) / Quarters.PER_DAY;
        double sin = Math.sin(angle);
        double cos = Math.cos(angle);
        return new double[] {
            1,
            compress(eurMwh - 80),
            compress(eurMwh - dayAhead.at(quarter - Quarters.PER_HOUR)),
            compress(dayAhead.at(quarter + Quarters.PER_HOUR) - eurMwh),
            sin,
            cos,
            2 * sin * cos,
            cos * cos - sin * sin
        };
    }

    /** Compresses a price difference to between -2 and 2. An unknown difference gives 0. */
    private static double compress(double eurMwh) {
        return Double.isNaN(eurMwh) ? 0 : 2 * eurMwh / (2 * SCALE_EUR_MWH + Math.abs(eurMwh));
    }
}
