package io.headroom.domain.internal.forecast;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Forecasts day-ahead prices as last week's mean daily profile. */
public final class PriceForecaster {
    private static final int DAYS = 7;

    private PriceForecaster() {}

    /** For the quarter-hours that follow the history. */
    public static Estimate next(Series history, int quarters) {
        double[] values = new double[quarters];
        double[] sigmas = new double[quarters];
        for (int i = 0; i < quarters; i++) {
            long yesterday = history.endQuarter() - Quarters.PER_DAY + i % Quarters.PER_DAY;
            double[] known = IntStream.range(0, DAYS)
                    .mapToDouble(day -> history.at(yesterday - (long) day * Quarters.PER_DAY))
                    .filter(Double::isFinite)
                    .toArray();
            double mean = Arrays.stream(known).average().orElse(history.at(history.endQuarter() - 1));
            values[i] = mean;
            sigmas[i] = Math.max(
                    1,
                    Math.sqrt(Arrays.stream(known)
                            .map(price -> (price - mean) * (price - mean))
                            .average()
                            .orElse(0)));
        }
        return new Estimate(values, sigmas);
    }
}
