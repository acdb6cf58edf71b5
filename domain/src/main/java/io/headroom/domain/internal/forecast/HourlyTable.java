package io.headroom.domain.internal.forecast;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;

/**
 * A series arranged as local days of 24 hourly means. On the day of a clock change, one hour is repeated or dropped, so
 * that each column is always the same local hour.
 */
record HourlyTable(double[][] byDay) {
    static final int HOURS = 24;

    /** Arranges {@code days} days from {@code first} on. Gaps in the series stay NaN. */
    static HourlyTable of(LocalDate first, int days, Series series, ZoneId zone) {
        double[][] byDay = new double[days][HOURS];
        for (int day = 0; day < days; day++) {
            long start = Quarters.firstOf(first.plusDays(day), zone);
            boolean isPlain = Quarters.firstOf(first.plusDays(day + 1L), zone) - start == Quarters.PER_DAY;
            for (int hour = 0; hour < HOURS; hour++) {
                byDay[day][hour] = hourMean(
                        series,
                        isPlain
                                ? start + (long) hour * Quarters.PER_HOUR
                                : Quarters.of(first.plusDays(day)
                                        .atTime(hour, 0)
                                        .atZone(zone)
                                        .toInstant()));
            }
        }
        return new HourlyTable(byDay);
    }

    /**
     * Arranges the days before {@code end}, starting at the first complete day. A later gap is filled with the previous
     * day's value, so use the result only for training.
     */
    static HourlyTable before(LocalDate end, Series series, ZoneId zone, int maxDays) {
        double[][] byDay = Arrays.stream(of(end.minusDays(maxDays), maxDays, series, zone).byDay)
                .dropWhile(day -> Double.isNaN(Arrays.stream(day).sum()))
                .toArray(double[][]::new);
        for (int day = 1; day < byDay.length; day++) {
            for (int hour = 0; hour < HOURS; hour++) {
                byDay[day][hour] = Double.isNaN(byDay[day][hour]) ? byDay[day - 1][hour] : byDay[day][hour];
            }
        }
        return new HourlyTable(byDay);
    }

    static double hourMean(Series series, long firstQuarter) {
        return (series.at(firstQuarter)
                        + series.at(firstQuarter + 1)
                        + series.at(firstQuarter + 2)
                        + series.at(firstQuarter + 3))
                / Quarters.PER_HOUR;
    }

    int days() {
        return byDay.length;
    }

    double[] column(int hour) {
        return Arrays.stream(byDay).mapToDouble(day -> day[hour]).toArray();
    }
}
