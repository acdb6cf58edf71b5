package io.headroom.domain.internal.forecast;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The models that forecast day-ahead prices. With less than eight weeks of history, every model falls back to {@code
 * LAST_WEEK}.
 */
public enum PriceModel {
    /** Each hour's mean over the last seven days. */
    LAST_WEEK,
    /** For each hour of the day, a SARIMA(1,1,1)(1,0,1) with a weekly season. */
    SARIMA,
    /** For each hour of the day, a ridge regression on recent prices, the weekday and the wind. */
    REGRESSION;

    public static final int HISTORY_DAYS = 270;

    private static final int MIN_DAYS = 56;
    private static final int WEEK = 7;

    /** The error's variance grows by this share for each further day. The value is an assumption. */
    private static final double VARIANCE_GROWTH_PER_DAY = 0.3;

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /**
     * Forecasts every quarter-hour from the end of the history until the end of the {@code days}-th local day after it.
     *
     * @param wind the measured wind speed followed by its forecast; it may be empty
     */
    public ForecastValues forecast(Series history, Series wind, ZoneId zone, int days) {
        LocalDate first = Quarters.dayOf(history.endQuarter(), zone);
        HourlyTable past = HourlyTable.before(first, history, zone, HISTORY_DAYS);
        PriceModel model = past.days() < MIN_DAYS ? LAST_WEEK : this;
        ForecastValues[] byHour = switch (model) {
            case LAST_WEEK ->
                IntStream.range(0, HourlyTable.HOURS)
                        .mapToObj(hour -> lastWeek(past.column(hour), days))
                        .toArray(ForecastValues[]::new);
            case SARIMA ->
                IntStream.range(0, HourlyTable.HOURS)
                        .mapToObj(hour -> Sarima.forecast(past.column(hour), days))
                        .toArray(ForecastValues[]::new);
            case REGRESSION ->
                new PriceRegression(
                                past,
                                HourlyTable.of(first.minusDays(past.days()), past.days() + days, wind, zone),
                                first.getDayOfWeek())
                        .forecast(days);
        };
        int quarters = (int) (Quarters.firstOf(first.plusDays(days), zone) - history.endQuarter());
        var forecastValues = new ForecastValues(new double[quarters], new double[quarters]);
        for (int i = 0; i < quarters; i++) {
            long quarter = history.endQuarter() + i;
            ZonedDateTime local = Quarters.start(quarter).atZone(zone);
            int day = (int) ChronoUnit.DAYS.between(first, local.toLocalDate());
            forecastValues.values()[i] = byHour[local.getHour()].values()[day]
                    + offsetWithinHour(history, quarter - (day + 1L) * Quarters.PER_DAY);
            forecastValues.sigmas()[i] =
                    Math.max(1, byHour[local.getHour()].sigmas()[0] * Math.sqrt(1 + VARIANCE_GROWTH_PER_DAY * day));
        }
        return forecastValues;
    }

    private static ForecastValues lastWeek(double[] prices, int days) {
        double[] week = Arrays.copyOfRange(prices, Math.max(0, prices.length - WEEK), prices.length);
        double mean = Arrays.stream(week).average().orElse(Double.NaN);
        double[] values = new double[days];
        Arrays.fill(values, mean);
        return new ForecastValues(values, new double[] {
            Math.sqrt(Arrays.stream(week)
                    .map(price -> (price - mean) * (price - mean))
                    .average()
                    .orElse(0))
        });
    }

    /**
     * Returns how far this quarter of the hour lay from the hour's mean, on average over the seven days up to {@code
     * latest}. For hourly prices that is zero.
     */
    private static double offsetWithinHour(Series history, long latest) {
        return IntStream.range(0, WEEK)
                .mapToLong(day -> latest - (long) day * Quarters.PER_DAY)
                .mapToDouble(quarter -> history.at(quarter)
                        - HourlyTable.hourMean(history, quarter - Math.floorMod(quarter, Quarters.PER_HOUR)))
                .filter(Double::isFinite)
                .average()
                .orElse(0);
    }
}
