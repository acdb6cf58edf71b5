package io.headroom.domain.internal.boiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.ControlAction;
import io.headroom.plant.ControlInput;
import io.headroom.plant.Horizon;
import io.headroom.plant.PlanStart;
import io.headroom.plant.PlantModel;
import io.headroom.plant.SeriesSource;
import io.headroom.plant.StepTariff;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoilerTest {
    private static final PlantModel BOILER = dairyBoiler(BoilerController.THERMOSTAT);
    /** The conditions between draws: a base draw of 1 kW, and air of 5 °C. */
    private static final double[] IDLE = {1, 5, 0};

    @ParameterizedTest
    @CsvSource({
        "2024-01-02T06:15:00Z, 70.77",
        "2024-01-02T06:30:00Z, 1",
        "2024-07-02T05:00:00Z, 70.77",
        "2024-03-31T05:00:00Z, 70.77",
        "2024-01-01T08:45:00Z, 105.65",
        "2024-01-06T07:00:00Z, 140.53",
        "2024-01-13T07:00:00Z, 1"
    })
    void drawsFollowTheLocalClock(Instant time, double kw) {
        assertThat(BOILER.conditions(new SeriesSet("none", Map.of()), Quarters.of(time))[0])
                .isCloseTo(kw, within(0.01));
    }

    @Property(seed = "9", tries = 200)
    void theTankKeepsItsHeatBalance(
            @ForAll @DoubleRange(min = 50, max = 85) double tankC,
            @ForAll @DoubleRange(max = 100) double kw,
            @ForAll @DoubleRange(max = 150) double drawKw) {
        double endC = BOILER.advance(
                        new double[] {tankC},
                        BOILER.nominalFactors(),
                        new double[] {drawKw, 5, 0},
                        new ControlInput(0, kw, 0, 0),
                        900)[0];
        double lossKw = 0.0795 * ((tankC + endC) / 2 - 5);
        assertThat(41_860 * (endC - tankC) / 900).isCloseTo(kw - drawKw - lossKw, within(1e-3));
    }

    @Test
    void theLqrSoaksUpNegativePricesAndTheThermostatDoesNot() {
        PlantModel lqr = dairyBoiler(BoilerController.LQR);
        assertThat(localKw(lqr, 70, -20)).isEqualTo(100);
        assertThat(localKw(lqr, 70, 50)).isZero();
        assertThat(localKw(lqr, 59, 400)).isPositive().isLessThan(localKw(lqr, 59, 10));
        assertThat(localKw(BOILER, 70, -20)).isZero();
        assertThat(localKw(BOILER, 59, 400)).isEqualTo(100);
    }

    @Test
    void theForecastMarginIsTwiceTheHeatThatSixHoursOfColderAirWouldTake() {
        double[] margins = BOILER.forecastMargins(0, List.of(IDLE, IDLE), (series, quarter) -> 2.0 * quarter);

        assertThat(margins).containsExactly(new double[] {0, 2 * 2 * 0.0795 * 6 * 3600 / 41_860}, within(1e-3));
    }

    @Test
    void plansStayOutOfTheForecastMarginUnlessItHasNoPrice() {
        assertThat(lowestPlannedC(0)).isLessThan(60.5);
        assertThat(lowestPlannedC(50)).isGreaterThan(62.5);
    }

    /** The lowest temperature in the first day of a plan at one price, with a forecast margin of 3 K. */
    private static double lowestPlannedC(double marginEurMwh) {
        double[] margins = new double[192];
        Arrays.fill(margins, 3);
        List<StepTariff> tariffs = Collections.nCopies(192, StepTariff.flat(80));
        var horizon = new Horizon(
                Instant.EPOCH,
                Collections.nCopies(192, IDLE),
                tariffs,
                margins,
                marginEurMwh,
                BOILER.nominalFactors(),
                100,
                Set.of(),
                Double.NaN,
                OptionalDouble.empty());
        var measurement =
                new PlanStart.Measurement(Instant.EPOCH, new double[] {64}, ControlAction.ofModes(Actuator.OFF));
        var start = new PlanStart(Instant.EPOCH, measurement, List.of(ActuatorState.RESTED), IDLE, tariffs::get, 96, 0);
        return BOILER.solve(horizon).rollOut(start).steps().stream()
                .mapToDouble(step -> step.to()[0])
                .min()
                .orElseThrow();
    }

    private static double localKw(PlantModel boiler, double tankC, double eurMwh) {
        ControlAction action = boiler.localControl(
                new double[] {tankC},
                new double[] {1, 5, eurMwh},
                new ActuatorState[] {ActuatorState.RESTED},
                Double.POSITIVE_INFINITY);
        return ControlInput.of(boiler.actuators(), action, 0).powerKw();
    }

    /** Ten tonnes of water on a 100 kW heater, with two draws a day, one on Mondays and one on a month's first Saturday. */
    private static Boiler dairyBoiler(BoilerController controller) {
        double kwPerLitreMin = 4.186 * 50 / 60;
        Set<DayOfWeek> daily = EnumSet.allOf(DayOfWeek.class);
        return new Boiler(
                Boiler.heaterOf(100, 10),
                1,
                41_860,
                0.0795,
                new SeriesSource(SeriesNames.AIR_TEMPERATURE, 1, 0),
                new Boiler.TemperatureLimits(50, 60, 80, 85, 0.2),
                new DrawSchedule(
                        ZoneId.of("Europe/Amsterdam"),
                        1,
                        List.of(
                                new DrawSchedule.Draw(
                                        LocalTime.of(7, 0), 30, 20 * kwPerLitreMin, daily, DrawSchedule.EVERY_WEEK),
                                new DrawSchedule.Draw(
                                        LocalTime.of(19, 0), 30, 20 * kwPerLitreMin, daily, DrawSchedule.EVERY_WEEK),
                                new DrawSchedule.Draw(
                                        LocalTime.of(9, 0),
                                        60,
                                        30 * kwPerLitreMin,
                                        Set.of(DayOfWeek.MONDAY),
                                        DrawSchedule.EVERY_WEEK),
                                new DrawSchedule.Draw(
                                        LocalTime.of(8, 0), 60, 40 * kwPerLitreMin, Set.of(DayOfWeek.SATURDAY), 1))),
                controller);
    }
}
