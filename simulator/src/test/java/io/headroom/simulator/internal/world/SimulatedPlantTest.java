package io.headroom.simulator.internal.world;

import static io.headroom.simulator.internal.world.WorldFixtures.ONE_BASIN;
import static io.headroom.simulator.internal.world.WorldFixtures.START;
import static io.headroom.simulator.internal.world.WorldFixtures.command;
import static io.headroom.simulator.internal.world.WorldFixtures.constant;
import static io.headroom.simulator.internal.world.WorldFixtures.exact;
import static io.headroom.simulator.internal.world.WorldFixtures.fleet;
import static io.headroom.simulator.internal.world.WorldFixtures.minute;
import static io.headroom.simulator.internal.world.WorldFixtures.noisy;
import static io.headroom.simulator.internal.world.WorldFixtures.scenario;
import static io.headroom.simulator.internal.world.WorldFixtures.water;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Telemetry;
import io.headroom.settings.testing.TestFleets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatedPlantTest {
    private static final double AREA_M2 = 1e6;
    private static final double PUMP_M3S = 10;
    private static final double PUMP_KW = 400;
    private static final Instant NEVER = minute(100_000);

    private static SimulatedPlant basin(Scenario scenario) {
        return new SimulatedPlant(ONE_BASIN.asset("basin"), scenario);
    }

    private static List<String> modes(Telemetry reading) {
        return reading.getPumps().stream().map(PumpStatus::getMode).toList();
    }

    @Property(seed = "1", tries = 50)
    void theLevelAndTheMeterFollowAnySequenceOfCommands(
            @ForAll @DoubleRange(max = 20) double inflowM3s,
            @ForAll @Size(min = 1, max = 20) List<@IntRange(max = 2) Integer> runningPumps,
            @ForAll @IntRange(min = 1, max = 40) int minutesEach) {
        SimulatedPlant plant = basin(exact(water(inflowM3s, 1)));
        for (int i = 0; i < runningPumps.size(); i++) {
            plant.applyCommand(command(i, runningPumps.get(i), NEVER).build(), minute((long) i * minutesEach));
        }
        long minutes = (long) runningPumps.size() * minutesEach;
        Telemetry end = plant.measure(minute(minutes));

        double pumpSeconds = 60.0
                * minutesEach
                * runningPumps.stream().mapToInt(Integer::intValue).sum();
        assertThat(end.getLevelM())
                .isCloseTo((inflowM3s * 60 * minutes - PUMP_M3S * pumpSeconds) / AREA_M2, within(1e-9));
        assertThat((double) end.getMeterWh()).isCloseTo(PUMP_KW * pumpSeconds / 3.6, within(0.51));
    }

    @Property(seed = "2", tries = 30)
    void linkedBasinsLoseOnlyWhatTheLastOnePumpsOut(
            @ForAll @DoubleRange(max = 5) double inflowM3s,
            @ForAll @IntRange(max = 2) int polderPumps,
            @ForAll @IntRange(max = 2) int canalPumps,
            @ForAll @DoubleRange(max = 25) double sluiceM3s) {
        List<SimulatedPlant> plants = SimulatedPlant.allOf(fleet("linked-basins"), exact(water(inflowM3s, 1)));
        plants.get(0).applyCommand(command(1, polderPumps, NEVER).build(), START);
        plants.get(1)
                .applyCommand(
                        command(1, 0, NEVER)
                                .setSluicesM3s(Map.of("weir", sluiceM3s))
                                .build(),
                        START);
        plants.get(2).applyCommand(command(1, canalPumps, NEVER).build(), START);
        List<Telemetry> readings =
                plants.stream().map(plant -> plant.measure(minute(60))).toList();

        double metresPerM3s = 3600 / AREA_M2;
        assertThat(readings.get(0).getLevelM())
                .isCloseTo(-1 + (inflowM3s - polderPumps * PUMP_M3S) * metresPerM3s, within(1e-9));
        assertThat(readings.get(1).getLevelM()).isCloseTo(0.5 + (inflowM3s - sluiceM3s) * metresPerM3s, within(1e-9));
        assertThat(readings.get(2).getLevelM())
                .isCloseTo(
                        (inflowM3s + sluiceM3s + (polderPumps - canalPumps) * PUMP_M3S) * metresPerM3s, within(1e-9));
        assertThat(readings.get(0).getOuterLevelM()).isEqualTo(readings.get(2).getLevelM());
        assertThat(readings.get(1).getValues()).containsEntry("weir_m3s", sluiceM3s);
    }

    @Test
    void aSluicePassesNoMoreThanItsCapacity() {
        SimulatedPlant lake =
                SimulatedPlant.allOf(fleet("linked-basins"), exact(water(0, 1))).get(1);
        lake.applyCommand(
                command(1, 0, NEVER).setSluicesM3s(Map.of("weir", 500.0)).build(), START);
        assertThat(lake.measure(minute(10)).getValues()).containsEntry("weir_m3s", 30.0);
    }

    @Test
    void ignoresRepeatedOlderAndExpiredCommands() {
        SimulatedPlant plant = basin(exact(water(0, 1)));
        plant.applyCommand(command(5, 1, NEVER).build(), START);
        plant.applyCommand(command(5, 2, NEVER).build(), minute(1));
        plant.applyCommand(command(4, 2, NEVER).build(), minute(2));
        plant.applyCommand(command(6, 2, minute(3)).build(), minute(3));
        assertThat(modes(plant.measure(minute(4)))).containsExactly("on", "off");
    }

    @Test
    void returnsToLocalControlWhenItsCommandExpires() {
        // After an hour of this inflow, the level is above the start level of local control.
        SimulatedPlant plant = basin(exact(water(18, 1)));
        plant.applyCommand(command(1, 0, minute(61)).build(), START);
        assertThat(modes(plant.measure(minute(60)))).containsOnly("off");
        assertThat(modes(plant.measure(minute(61)))).contains("on");
    }

    @Test
    void returnsToLocalControlOnARelease() {
        SimulatedPlant plant = basin(exact(water(18, 1)));
        plant.applyCommand(command(1, 0, NEVER).build(), START);
        plant.applyCommand(command(2, 0, NEVER).setRelease(true).build(), minute(60));
        assertThat(modes(plant.measure(minute(60)))).contains("on");
    }

    @Test
    void localControlKeepsTheBandWithoutAnyCommand() {
        SimulatedPlant plant = basin(exact(water(8, 1)));
        plant.measure(minute(48 * 60));
        assertThat(plant.statistics().starts()).isGreaterThan(1);
        assertThat(plant.statistics().worstBreach()).isZero();
    }

    @Test
    void countsTheQuarterHoursOutsideTheBand() {
        // The level rises 4.5 cm each quarter-hour, so it passes the top of the band in the third.
        SimulatedPlant plant = basin(exact(water(50, 1)));
        plant.applyCommand(command(1, 0, NEVER).build(), START);
        plant.measure(minute(60));
        assertThat(plant.statistics().quartersOutside()).isEqualTo(2);
        assertThat(plant.statistics().worstBreach()).isCloseTo(0.08, within(1e-9));
    }

    @Test
    void aPumpDoesNotRunAboveItsHighestHead() {
        SimulatedPlant plant = basin(exact(water(0, 3.5)));
        plant.applyCommand(command(1, 2, NEVER).build(), START);
        Telemetry reading = plant.measure(minute(30));
        assertThat(modes(reading)).containsOnly("off");
        assertThat(reading.getMeterWh()).isZero();
    }

    @Test
    void reportsEachQuarterHourAndAroundAChangeOfPower() {
        SimulatedPlant plant = basin(exact(water(0, 1)));
        List<Telemetry> readings = new ArrayList<>();
        for (int minute = 0; minute <= 30; minute++) {
            plant.reportIfDue(minute(minute)).ifPresent(readings::add);
            if (minute == 5) {
                plant.applyCommand(command(1, 1, NEVER).build(), minute(5)).ifPresent(readings::add);
            }
        }
        assertThat(readings)
                .extracting(Telemetry::getTime, Telemetry::getPowerKw)
                .containsExactly(
                        tuple(START, 0.0),
                        tuple(minute(5), 0.0),
                        tuple(minute(6), PUMP_KW),
                        tuple(minute(15), PUMP_KW),
                        tuple(minute(30), PUMP_KW));
    }

    @Test
    void aFailedPlantStandsStillAndOnlyATrippedOneSaysSo() {
        SimulatedPlant plant = basin(scenario(water(0, 1), true, 1, 1, InjectedFaults.NONE));
        plant.applyCommand(command(1, 2, NEVER).build(), START);
        List<Telemetry> readings = IntStream.range(0, 48)
                .mapToObj(hour -> plant.measure(minute(60L * hour)))
                .toList();
        assertThat(readings).extracting(Telemetry::getMeterWh).containsOnly(0L);
        assertThat(readings)
                .extracting(reading -> reading.getPumps().get(0).getAvailable())
                .contains(true, false);
    }

    @Test
    void anInflowBiasChangesTheTrueLevel() {
        var faults = new InjectedFaults(0.5, InjectedFaults.SensorFault.SOUND, 0);
        SimulatedPlant plant = basin(scenario(water(2, 1), true, 1, 0, faults));
        plant.measure(minute(60));
        assertThat(plant.trueValue()).isCloseTo(3 * 3600 / AREA_M2, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"SOUND, 0", "STUCK, -0.009", "DRIFT, 0.01", "JUMP, 0.04"})
    void aSensorFaultChangesOnlyTheReadingAndOnlyOnceItBegins(InjectedFaults.SensorFault fault, double errorM) {
        SimulatedPlant plant = basin(scenario(water(1, 1), true, 1, 0, new InjectedFaults(0, fault, 1)));
        assertThat(plant.measure(minute(30)).getLevelM()).isEqualTo(plant.trueValue());
        Telemetry faulty = plant.measure(minute(180));
        assertThat(plant.trueValue()).isCloseTo(3 * 3600 / AREA_M2, within(1e-9));
        assertThat(faulty.getLevelM() - plant.trueValue()).isCloseTo(errorM, within(1e-9));
    }

    @Test
    void modelErrorsAreSmallAndFollowFromTheSeed() {
        assertThat(afterAnHourOfPumping(7)).isEqualTo(afterAnHourOfPumping(7)).isNotEqualTo(afterAnHourOfPumping(8));
        for (long seed = 0; seed < 20; seed++) {
            assertThat(afterAnHourOfPumping(seed).getPowerKw()).isCloseTo(PUMP_KW, withinPercentage(3));
        }
    }

    private static Telemetry afterAnHourOfPumping(long seed) {
        SimulatedPlant plant = basin(noisy(water(0, 1), seed));
        plant.applyCommand(command(1, 1, NEVER).build(), START);
        return plant.measure(minute(60));
    }

    @Test
    void aBoilerReportsItsTemperatureInPlaceOfALevel() {
        Asset boiler = TestFleets.read(TestFleets.shipped("dairy-boiler"))
                .definition()
                .assets()
                .get(0);
        var plant = new SimulatedPlant(boiler, exact(Map.of(SeriesNames.AIR_TEMPERATURE, constant(10))));
        Telemetry reading = plant.measure(minute(60));
        assertThat(reading.getLevelM()).isNull();
        assertThat(reading.getOuterLevelM()).isNull();
        assertThat(reading.getValues()).containsEntry("temperature_c", plant.trueValue());
    }
}
