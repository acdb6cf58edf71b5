package io.headroom.domain.internal.reservoir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.plant.Band;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.ControlAction;
import io.headroom.plant.ControlInput;
import io.headroom.plant.Horizon;
import io.headroom.plant.PlanStart;
import io.headroom.plant.PlantModel;
import io.headroom.plant.SeriesSource;
import io.headroom.plant.StepTariff;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class ReservoirTest {
    /** A lake whose turbines take 24 m³/s at any level. */
    private static final PlantModel STEADY = lakeToke(24);

    @Test
    void theLakeMeetsItsCheckValuesToAMillimetre() {
        PlantModel toke = lakeToke(36);
        assertThat(toke.readouts(new double[] {3, 3}, toke.nominalFactors(), new double[] {0, 3.5}, ControlInput.NONE)
                        .get("turbine_m3s"))
                .isCloseTo(24.26, within(0.005));
        double[] levelsM = advance(new double[] {2.5, 2.5}, 24, 0, 25_000);
        assertThat(levelsM).containsExactly(new double[] {2.5047, 2.4097}, within(0.001));
        levelsM = advance(levelsM, 200, 0, 25_000);
        assertThat(levelsM).containsExactly(new double[] {2.6484, 2.5395}, within(0.001));
        assertThat(advance(levelsM, 200, Double.POSITIVE_INFINITY, 50_000))
                .containsExactly(new double[] {2.6688, 2.2834}, within(0.001));
    }

    @Property(seed = "9", tries = 100)
    void noWaterIsMadeOrLost(
            @ForAll @DoubleRange(min = 1, max = 4.6) double levelM,
            @ForAll @DoubleRange(max = 400) double inflowM3s,
            @ForAll @DoubleRange(max = 20) double gateM3s) {
        double[] from = {levelM, levelM - 0.1};
        assertThat((volumeM3(advance(from, inflowM3s, gateM3s, 3600)) - volumeM3(from)) / 3600)
                .isCloseTo(inflowM3s - 24 - gateM3s, within(0.05));
    }

    @Test
    void theLakeIsKeptLowerByTheForecastMarginOfItsInflow() {
        double[] conditions = {60, 3.5};
        List<double[]> days = Collections.nCopies(960, conditions);
        double[] margins = STEADY.forecastMargins(0, days, (series, quarter) -> 30);

        // Twice the water that 30 m³/s bring in six hours, on the lake's area at 4.6 m.
        assertThat(margins[0]).isCloseTo(2 * 30 * 6 * 3600 / (28e6 * Math.pow(4.6, 0.1)), within(0.002));
        assertThat(plannedEndM(days, new double[960]) - plannedEndM(days, margins))
                .isCloseTo(margins[0], within(0.002));
    }

    private static double plannedEndM(List<double[]> conditions, double[] margins) {
        List<StepTariff> tariffs = Collections.nCopies(conditions.size(), StepTariff.flat(0));
        var horizon = new Horizon(
                Instant.EPOCH,
                conditions,
                tariffs,
                margins,
                1.5,
                STEADY.nominalFactors(),
                0,
                Set.of(),
                Double.NaN,
                OptionalDouble.empty());
        var measurement = new PlanStart.Measurement(Instant.EPOCH, new double[] {4.4, 4.3}, ControlAction.ofModes());
        var start = new PlanStart(Instant.EPOCH, measurement, List.of(), conditions.get(0), tariffs::get, 800, 0);
        return STEADY.solve(horizon).rollOut(start).steps().get(799).to()[0];
    }

    private static double volumeM3(double[] levelsM) {
        return 28e6 / 1.1 * (0.95 * Math.pow(levelsM[0], 1.1) + 0.05 * Math.pow(levelsM[1], 1.1));
    }

    private static double[] advance(double[] levelsM, double inflowM3s, double gateM3s, double seconds) {
        return STEADY.advance(
                levelsM,
                STEADY.nominalFactors(),
                new double[] {inflowM3s, 6},
                new ControlInput(0, 0, gateM3s, 0),
                seconds);
    }

    private static Reservoir lakeToke(double maxTurbineM3s) {
        return new Reservoir(
                new Lake(28e6, 0.1, 1000, 0.05, 0.02, 800, 11.2, 5.6),
                BandCalendar.allYear(new Band(0.5, 4.6, 2.5)),
                new SeriesSource(SeriesNames.INFLOW, 1, 0),
                new Turbines(132.0238, 0.0211, -18.5609, 2.8241, maxTurbineM3s, "production_mw", 3.5),
                new Reservoir.Rules(4, 25, 0.05, 0.1));
    }
}
