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

    private final int known;
    private final double centreEurMwh;
    private final double[][] squeezed;
    private final double[][] wind;
    private final DayOfWeek firstForecastDay;

    /** The wind table must start on the same day as the prices, and continue through the days to forecast. */
    PriceRegression(HourlyTable prices, HourlyTable windMs, DayOfWeek firstForecastDay) {
        this.firstForecastDay = firstForecastDay;
        known = prices.days();
        centreEurMwh = Arrays.stream(prices.byDay())
                .skip(known - WARM_UP_DAYS * 2L)
                .flatMapToDouble(Arrays::stream)
                .average()
                .orElseThrow();
        squeezed = new double[windMs.days()][HourlyTable.HOURS];
        wind = new double[windMs.days()][HourlyTable.HOURS];
        double usual = Arrays.stream(windMs.byDay())
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .map(PriceRegression::output)
                .average()
                .orElse(0);
        for (int day = 0; day < wind.length; day++) {
            for (int hour = 0; hour < HourlyTable.HOURS; hour++) {
                double speedMs = windMs.byDay()[day][hour];
                wind[day][hour] = Double.isNaN(speedMs) ? 0 : output(speedMs) - usual;
                squeezed[day][hour] = day < known
                        ? org.hipparchus.util.FastMath.asinh((prices.byDay()[day][hour] - centreEurMwh) / SCALE_EUR_MWH)
                        : 0;
            }
        }
    }

    /**
     * Returns one forecast for each hour of the day. Each day after the first builds on the forecast of the days before
     * it.
     */
    Estimate[] forecast(int days) {
        Estimate[] byHour = new Estimate[HourlyTable.HOURS];
        double[][] coefficients = new double[byHour.length][];
        double[][][] rows =
                IntStream.range(WARM_UP_DAYS, known).mapToObj(this::features).toArray(double[][][]::new);
        double[] weights = IntStream.range(0, rows.length)
                .mapToDouble(row -> Math.pow(0.5, (rows.length - row) / HALF_LIFE_DAYS))
                .toArray();
        for (int h = 0; h < byHour.length; h++) {
            int hour = h;
            double[] targets = IntStream.range(WARM_UP_DAYS, known)
                    .mapToDouble(day -> squeezed[day][hour] - mean(day, WEEK, hour))
                    .toArray();
            coefficients[hour] = Ridge.fit(
                    Arrays.stream(rows).map(day -> day[hour]).toArray(double[][]::new),
                    targets,
                    row -> weights[row],
                    PENALTY);
            double variance = IntStream.range(0, rows.length)
                    .mapToDouble(row -> {
                        double actual = squeezed[WARM_UP_DAYS + row][hour];
                        return Math.pow(
                                price(actual - targets[row] + Ridge.dot(coefficients[hour], rows[row][hour]))
                                        - price(actual),
                                2);
                    })
                    .average()
                    .orElseThrow();
            byHour[hour] = new Estimate(new double[days], new double[] {Math.sqrt(variance)});
        }
        for (int day = known; day < known + days; day++) {
            double[][] features = features(day);
            for (int hour = 0; hour < byHour.length; hour++) {
                squeezed[day][hour] = mean(day, WEEK, hour) + Ridge.dot(coefficients[hour], features[hour]);
                byHour[hour].values()[day - known] = price(squeezed[day][hour]);
            }
        }
        return byHour;
    }

    /** Returns the regressors for each hour of a day. They only use the prices of earlier days. */
    private double[][] features(int day) {
        int last = HourlyTable.HOURS - 1;
        double weekLevel = IntStream.range(day - WEEK, day)
                .mapToDouble(earlier -> level(squeezed[earlier]))
                .average()
                .orElseThrow();
        double weekWind = IntStream.range(day - WEEK, day)
                .mapToDouble(earlier -> level(wind[earlier]))
                .average()
                .orElseThrow();
        double yesterday = level(squeezed[day - 1]) - weekLevel;
        double lateEvening = squeezed[day - 1][last] - mean(day, WEEK, last);
        double[] dayWind = {level(wind[day]), level(wind[day - 1])};
        DayOfWeek weekday = firstForecastDay.plus((long) day - known);
        double[][] features = new double[HourlyTable.HOURS][];
        for (int hour = 0; hour <= last; hour++) {
            double base = mean(day, WEEK, hour);
            features[hour] = new double[] {
                1,
                squeezed[day - 1][hour] - base,
                squeezed[day - 2][hour] - base,
                squeezed[day - WEEK][hour] - base,
                mean(day, WARM_UP_DAYS, hour) - base,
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

    private double mean(int before, int days, int hour) {
        double sum = 0;
        for (int day = before - days; day < before; day++) {
            sum += squeezed[day][hour];
        }
        return sum / days;
    }

    private static double level(double[] day) {
        double sum = 0;
        for (double value : day) {
            sum += value;
        }
        return sum / day.length;
    }

    private double price(double squeezedPrice) {
        return centreEurMwh + SCALE_EUR_MWH * Math.sinh(squeezedPrice);
    }

    private static double output(double speedMs) {
        return Math.max(0, Math.min(1, (speedMs - CUT_IN_MS) / (RATED_MS - CUT_IN_MS)));
    }
}
