package io.headroom.domain.internal.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ForecastTest {
    private static final ZoneId ZONE = ZoneId.of("Europe/Amsterdam");
    private static final long MONDAY = Quarters.firstOf(LocalDate.of(2024, 9, 2), ZONE);
    private static final Series NOTHING = new Series(0, new double[0]);

    @ParameterizedTest
    @EnumSource(names = {"SARIMA", "REGRESSION"})
    void aPriceModelForecastsASundayBetterThanLastWeeksMean(PriceModel model) {
        long sunday = MONDAY - Quarters.PER_DAY;
        var random = new Random(1);
        Series history = Series.of(
                sunday - 120 * Quarters.PER_DAY, sunday, quarter -> price(quarter) + 2 * random.nextGaussian());
        assertThat(meanError(model.forecast(history, NOTHING, ZONE, 1), sunday))
                .isLessThan(meanError(PriceModel.LAST_WEEK.forecast(history, NOTHING, ZONE, 1), sunday) / 3);
    }

    @ParameterizedTest
    @EnumSource
    void aPriceForecastCoversA25HourDayAndItsSigmaGrows(PriceModel model) {
        long first = Quarters.firstOf(LocalDate.of(2024, 10, 27), ZONE);
        var random = new Random(2);
        ForecastValues next = model.forecast(
                Series.of(first - 90 * Quarters.PER_DAY, first, quarter -> price(quarter) + 9 * random.nextGaussian()),
                NOTHING,
                ZONE,
                2);
        assertThat(Arrays.stream(next.values()).filter(Double::isFinite).count())
                .isEqualTo(100 + 96);
        assertThat(next.sigmas()[100]).isGreaterThan(next.sigmas()[0]);
    }

    @Property(seed = "1", tries = 50)
    void allRainRunsOffInTheEnd(
            @ForAll @DoubleRange(min = 0.1, max = 20) double rainMmH,
            @ForAll @DoubleRange(min = 0.5, max = 24) double reservoirH) {
        var model = new RunoffModel("runoff", "rain", 0, 0, List.of(reservoirH, 3.0), 1, 0, 0.3);
        ForecastValues next = model.forecast(
                Series.of(MONDAY, MONDAY + 3_000, quarter -> quarter < MONDAY + 8 ? rainMmH : 0),
                NOTHING,
                NOTHING,
                MONDAY);
        assertThat(Arrays.stream(next.values()).sum()).isCloseTo(8 * rainMmH, withinPercentage(0.01));
        assertThat(Arrays.stream(next.values()).max().orElseThrow()).isLessThan(rainMmH);
    }

    @Test
    void drySoilSoaksUpTheFirstRain() {
        var model = new RunoffModel("runoff", "rain", 30, 0.1, List.of(1.0), 1, 0, 0.3);
        Series rain = Series.of(MONDAY - 20 * Quarters.PER_DAY, MONDAY + 96, quarter -> quarter >= MONDAY ? 2.1 : 0);
        double[] runoff = model.forecast(rain, NOTHING, NOTHING, MONDAY).values();
        assertThat(runoff[58]).isZero();
        assertThat(runoff[95]).isCloseTo(2, within(0.01));
    }

    @Test
    void aTideIsRecoveredAndTheLatestSurgeFades() {
        LongToDoubleFunction tide =
                quarter -> 0.1 + 0.8 * Math.cos(2 * Math.PI * quarter * Quarters.HOURS / 12) + 0.05 * Math.sin(quarter);
        TideModel model = TideModel.fit("sea", Series.of(MONDAY - 366 * Quarters.PER_DAY, MONDAY, tide));
        TideModel.Wave strongest =
                Collections.max(model.waves(), Comparator.comparingDouble(TideModel.Wave::amplitudeM));
        assertThat(strongest.tidalConstituent()).isEqualTo(TidalConstituent.S2);
        assertThat(strongest.amplitudeM()).isCloseTo(0.8, within(0.005));

        ForecastValues next =
                model.forecast(Series.of(MONDAY - 4, MONDAY, quarter -> tide.applyAsDouble(quarter) + 1), MONDAY, 600);
        assertThat(next.values()[0] - tide.applyAsDouble(MONDAY)).isCloseTo(1, within(0.11));
        assertThat(next.values()[599] - tide.applyAsDouble(MONDAY + 599)).isCloseTo(0, within(0.06));
        assertThat(next.sigmas()).isSorted();
    }

    @Test
    void theImbalanceModelLearnsWhichEndOfTheHourIsShort() {
        Series dayAhead = Series.of(MONDAY - 60 * Quarters.PER_DAY, MONDAY + 96, ForecastTest::price);
        Series settled = Series.of(
                MONDAY - 60 * Quarters.PER_DAY, MONDAY - 96, quarter -> price(quarter) + (quarter % 4 == 0 ? 40 : -10));
        double[] expected = ImbalanceModel.forecast(dayAhead, settled, MONDAY, MONDAY + 96)
                .orElseThrow()
                .values();
        assertThat(expected[40] - price(MONDAY + 40)).isCloseTo(40, within(3.0));
        assertThat(expected[41] - price(MONDAY + 41)).isCloseTo(-10, within(3.0));
        assertThat(ImbalanceModel.forecast(dayAhead, Series.of(MONDAY - 960, MONDAY, settled::at), MONDAY, MONDAY + 96))
                .isEmpty();
    }

    private static double price(long quarter) {
        ZonedDateTime local = Quarters.start(quarter).atZone(ZONE);
        return 80 + 30 * Math.sin(local.getHour() / 3.8) - (local.getDayOfWeek() == DayOfWeek.SUNDAY ? 40 : 0);
    }

    private static double meanError(ForecastValues forecastValues, long first) {
        return IntStream.range(0, 96)
                .mapToDouble(i -> Math.abs(forecastValues.values()[i] - price(first + i)))
                .average()
                .orElseThrow();
    }
}
