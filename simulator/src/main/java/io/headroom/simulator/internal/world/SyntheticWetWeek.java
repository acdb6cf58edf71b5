package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.market.Money;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** Generates wet autumn weather and prices, for the demo and for tests. None of this data is measured. */
public final class SyntheticWetWeek {
    public static final String LABEL = "a generated wet week";
    public static final Instant START = Instant.parse("2025-11-03T05:00:00Z");

    private static final int DAYS_BEFORE = 14;
    private static final int DAYS_AFTER = 3;
    private static final double TIDE_HOURS = 12.42;

    private SyntheticWetWeek() {}

    /** Generates the period, plus earlier days to train the forecasts on and later days for the planning horizon. */
    public static SeriesSet generate(long seed, long firstQuarter, long endQuarter) {
        long first = firstQuarter - (long) DAYS_BEFORE * Quarters.PER_DAY;
        long end = endQuarter + (long) DAYS_AFTER * Quarters.PER_DAY;
        SeededNoise noise = SeededNoise.of(seed, LABEL);
        Series price = Series.of(first, end, quarter -> Money.roundToTick(price(noise, quarter)));
        Series runoff = Series.of(
                first,
                end,
                quarter -> Math.min(0.55, 0.2 * Math.exp(0.5 * noise.derive(1).smooth(quarter / 80.0))));
        Series strain = Series.of(first, end, quarter -> noise.derive(2).smooth(quarter / 3.0));
        Series dual = Series.of(
                first,
                end,
                quarter ->
                        noise.derive(3).uniform(quarter) < 0.2 ? noise.derive(4).between(quarter, 5, 60) : 0);
        Series up = Series.of(first, end, quarter -> afrrPrice(price, strain, dual, quarter, 1));
        Series down = Series.of(first, end, quarter -> afrrPrice(price, strain, dual, quarter, -1));
        Map<String, Series> columns = new HashMap<>();
        columns.put(SeriesNames.DAY_AHEAD, price);
        columns.put(SeriesNames.AFRR_UP, up);
        columns.put(SeriesNames.AFRR_DOWN, down);
        columns.put(SeriesNames.SHORTAGE, down.overlaidWith(up));
        columns.put(SeriesNames.SURPLUS, up.overlaidWith(down));
        columns.put(SeriesNames.CO2, Series.of(first, end, quarter -> Math.max(40, 120 + 2 * price.at(quarter))));
        columns.put(SeriesNames.RUNOFF, runoff);
        columns.put(
                SeriesNames.AIR_TEMPERATURE,
                Series.of(first, end, quarter -> 8 + 3 * noise.derive(10).smooth(quarter / 96.0)));
        columns.put(SeriesNames.INFLOW, Series.of(first, end, quarter -> 40 + 280 * runoff.at(quarter)));
        columns.put(
                SeriesNames.SEA_LEVEL,
                Series.of(
                        first,
                        end,
                        quarter -> 0.15
                                + 0.8 * tide(quarter)
                                + 0.15 * noise.derive(5).smooth(quarter / 96.0)));
        columns.put(SeriesNames.ELBE_LEVEL, Series.of(first, end, quarter -> 0.2 + 1.4 * tide(quarter)));
        columns.put(
                SeriesNames.WIND_SPEED,
                Series.of(
                        first, end, quarter -> Math.abs(9 + 3 * noise.derive(6).smooth(quarter / 48.0))));
        columns.put(
                SeriesNames.WIND_DIRECTION,
                Series.of(first, end, quarter -> 240 + 30 * noise.derive(7).smooth(quarter / 96.0)));
        return new SeriesSet(LABEL, columns);
    }

    /** Returns a price with a morning and an evening peak, plus noise that varies by the day and by the hour. */
    private static double price(SeededNoise noise, long quarter) {
        double hour = (double) (quarter % Quarters.PER_DAY) / Quarters.PER_HOUR;
        double peaks = 35 * Math.exp(-Math.pow((hour - 7) / 2, 2)) + 60 * Math.exp(-Math.pow((hour - 17) / 2, 2));
        return 75
                + peaks
                + 20 * noise.derive(8).smooth(quarter / 96.0)
                + 6 * noise.derive(9).smooth(quarter / 4.0);
    }

    /** Returns the marginal aFRR price in one direction, or NaN if that direction is not activated. */
    private static double afrrPrice(Series price, Series strain, Series dual, long quarter, int direction) {
        double pull = direction * strain.at(quarter);
        double beyondEurMwh = pull >= 0 ? 10 + 70 * pull * pull : dual.at(quarter);
        return beyondEurMwh > 0 ? Money.roundToTick(price.at(quarter) + direction * beyondEurMwh) : Double.NaN;
    }

    private static double tide(long quarter) {
        return Math.sin(2 * Math.PI * quarter * Quarters.HOURS / TIDE_HOURS);
    }
}
