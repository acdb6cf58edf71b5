package io.headroom.domain.internal.forecast;

import java.time.DayOfWeek;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Forecasts day-ahead prices with one ridge regression for each hour of the day. Each regression predicts how far its
 * hour will lie from that hour's mean over the last week. Prices are first compressed by an inverse hyperbolic sine, so
 * that one spike does not dominate the coefficients.
 */
final class PriceRegression {
    private static final int WEEK = 7;
    private static final int WARM_UP_DAYS = 14;
    private static final double SCALE_EUR_MWH = 60;
    private static final double PENALTY = 1;
    private static final double HALF_LIFE_DAYS = 120;

    /** Wind turbines start to produce at the cut-in speed, and reach full power at the rated speed. */
    private static final double CUT_IN_MS = 3;

    private static final double RATED_MS = 13;

    private final int knownDays;
    private final double centreEurMwh;
    private final double[][] compressed;
    private final double[][] wind;
    private final DayOfWeek firstForecastDay;

    /** The wind table must start on the same day as the prices, and continue through the days to forecast. */
    PriceRegression(HourlyTable prices, HourlyTable windMs, DayOfWeek firstForecastDay) {
        this.firstForecastDay = firstForecastDay;
        knownDays = prices.days();
        centreEurMwh = Arrays.stream(prices.byDay())
                .skip(knownDays - WARM_UP_DAYS * 2L)
                .flatMapToDouble(Arrays::stream)
                .average()
                .orElseThrow();
        compressed = new double[windMs.days()][HourlyTable.HOURS];
        wind = new double[windMs.days()][HourlyTable.HOURS];
        double meanOutput = Arrays.stream(windMs.byDay())
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .map(PriceRegression::turbineOutput)
                .average()
                .orElse(0);
        for (int day = 0; day < wind.length; day++) {
            for (int hour = 0; hour < HourlyTable.HOURS; hour++) {
                double speedMs = windMs.byDay()[day][hour];
                wind[day][hour] = Double.isNaN(speedMs) ? 0 : turbineOutput(speedMs) - meanOutput;
                compressed[day][hour] = day < knownDays
                        ? org.hipparchus.util.FastMath.asinh((prices.byDay()[day][hour] - centreEurMwh) / SCALE_EUR_MWH)
                        : 0;
            }
        }
    }

    /**
     * Returns one forecast for each hour of the day. Each day after the first builds on the forecast of the days before
     * it.
     */
    ForecastValues[] forecast(int days) {
        ForecastValues[] byHour = new ForecastValues[HourlyTable.HOURS];
        double[][] coefficients = new double[byHour.length][];
        double[][][] rows = IntStream.range(WARM_UP_DAYS, knownDays)
                .mapToObj(this::features)
                .toArray(double[][][]::new);
        double[] weights = IntStream.range(0, rows.length)
                .mapToDouble(row -> Math.pow(0.5, (rows.length - row) / HALF_LIFE_DAYS))
                .toArray();
        for (int h = 0; h < byHour.length; h++) {
            int hour = h;
            double[] targets = IntStream.range(WARM_UP_DAYS, knownDays)
                    .mapToDouble(day -> compressed[day][hour] - hourMean(day, WEEK, hour))
                    .toArray();
            coefficients[hour] = RidgeRegression.fit(
                    Arrays.stream(rows).map(day -> day[hour]).toArray(double[][]::new),
                    targets,
                    row -> weights[row],
                    PENALTY);
            double variance = IntStream.range(0, rows.length)
                    .mapToDouble(row -> {
                        double actual = compressed[WARM_UP_DAYS + row][hour];
                        return Math.pow(
                                price(actual - targets[row] + RidgeRegression.dot(coefficients[hour], rows[row][hour]))
                                        - price(actual),
                                2);
                    })
                    .average()
                    .orElseThrow();
            byHour[hour] = new ForecastValues(new double[days], new double[] {Math.sqrt(variance)});
        }
        for (int day = knownDays; day < knownDays + days; day++) {
            double[][] features = features(day);
            for (int hour = 0; hour < byHour.length; hour++) {
                compressed[day][hour] =
                        hourMean(day, WEEK, hour) + RidgeRegression.dot(coefficients[hour], features[hour]);
                byHour[hour].values()[day - knownDays] = price(compressed[day][hour]);
            }
        }
        return byHour;
    }

    /** Returns the regressors for each hour of a day. They only use the prices of earlier days. */
    private double[][] features(int day) {
        int last = HourlyTable.HOURS - 1;
        double weekLevel = IntStream.range(day - WEEK, day)
                .mapToDouble(earlier -> dailyMean(compressed[earlier]))
                .average()
                .orElseThrow();
        double weekWind = IntStream.range(day - WEEK, day)
                .mapToDouble(earlier -> dailyMean(wind[earlier]))
                .average()
                .orElseThrow();
        double yesterday = dailyMean(compressed[day - 1]) - weekLevel;
        double lateEvening = compressed[day - 1][last] - hourMean(day, WEEK, last);
        double[] dayWind = {dailyMean(wind[day]), dailyMean(wind[day - 1])};
        DayOfWeek weekday = firstForecastDay.plus((long) day - knownDays);
        double[][] features = new double[HourlyTable.HOURS][];
        for (int hour = 0; hour <= last; hour++) {
            double base = hourMean(day, WEEK, hour);
            features[hour] = new double[] {
                1,
                compressed[day - 1][hour] - base,
                compressed[day - 2][hour] - base,
                compressed[day - WEEK][hour] - base,
                hourMean(day, WARM_UP_DAYS, hour) - base,
                base,
                yesterday,
                lateEvening,
                weekday == DayOfWeek.SATURDAY ? 1 : 0,
                weekday == DayOfWeek.SUNDAY ? 1 : 0,
                weekday == DayOfWeek.MONDAY ? 1 : 0,
                2 * wind[day][hour],
                2 * dayWind[0],
                2 * wind[day - 1][hour],
                2 * dayWind[1],
                2 * wind[day - 1][last],
                2 * weekWind
            };
        }
        return features;
    }

    private double hourMean(int before, int days, int hour) {
        double sum = 0;
        for (int day = before - days; day < before; day++) {
            sum += compressed[day][hour];
        }
        return sum / days;
    }

    private static double dailyMean(double[] day) {
        double sum = 0;
        for (double value : day) {
            sum += value;
        }
        return sum / day.length;
    }

    private double price(double compressedPrice) {
        return centreEurMwh + SCALE_EUR_MWH * Math.sinh(compressedPrice);
    }

    private static double turbineOutput(double speedMs) {
        return Math.max(0, Math.min(1, (speedMs - CUT_IN_MS) / (RATED_MS - CUT_IN_MS)));
    }
}
