package io.headroom.cli.kinds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.cli.testing.CliRun;
import io.headroom.domain.internal.estimate.Belief;
import io.headroom.domain.internal.estimate.KalmanFilter;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.ControlInput;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetEstimate;
import io.headroom.schemas.Command;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Trigger;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.world.InjectedFaults;
import io.headroom.simulator.internal.world.Scenario;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimationTest {
    private static final FleetIndex POOL = TestFleets.read(TestFleets.smallPool());
    private static final Set<AlarmKind> SENSOR_ALARMS =
            Set.of(AlarmKind.SENSOR_STUCK, AlarmKind.SENSOR_DRIFT, AlarmKind.SENSOR_JUMP);

    @ParameterizedTest
    @CsvSource({"0.15", "-0.15", "0"})
    void itFindsTheBiasOfTheInflowAndBlamesNoSensor(double bias) {
        Runs.Run run = Runs.of(
                POOL,
                Strategy.SPOT,
                Runs.wet(144, false, new InjectedFaults(bias, InjectedFaults.SensorFault.SOUND, 0)));
        assertThat(run.outcome().estimates()).hasSize(12);
        assertThat(run.outcome().estimates().stream()
                        .mapToDouble(estimate -> factor(estimate, "load"))
                        .average()
                        .orElseThrow())
                .isCloseTo(1 + bias, within(0.04));
        assertThat(run.outcome().alarms().keySet()).doesNotContainAnyElementsOf(SENSOR_ALARMS);
    }

    @Test
    void plansUseWhatItFound() {
        Scenario scenario = Runs.wet(96, true, new InjectedFaults(0.15, InjectedFaults.SensorFault.SOUND, 0));
        Outlook last = Runs.of(POOL, Strategy.SPOT, scenario).only(Trigger.class).stream()
                .map(Trigger::getOutlook)
                .filter(Objects::nonNull)
                .reduce((older, newer) -> newer)
                .orElseThrow();
        double forecastM3s =
                POOL.asset("s12").model().conditions(scenario.data(), Quarters.of(last.getStart()) + 96)[0];
        assertThat(last.getConditions().get("inflow_m3s").get(96) / forecastM3s).isCloseTo(1.15, within(0.02));
    }

    @Test
    void itFindsWornPumpsAndAGatesCoefficient() {
        PlantModel model = TestFleets.read(TestFleets.shipped("ijmuiden"))
                .definition()
                .assets()
                .get(0)
                .model();
        var kalmanFilter = new KalmanFilter(model);
        var noise = new Random(9);
        double[] level = {-0.4};
        Belief belief = kalmanFilter.initialEstimate(level);
        for (int step = 0; step < 14 * 96; step++) {
            var period = new KalmanFilter.Period(
                    new double[] {120, 0, 0},
                    new ControlInput(step % 48 < 16 ? 200 : 0, 0, step % 48 >= 40 ? 400 : 0, 0),
                    900);
            level = model.advance(level, new double[] {0.92, 0.85, 1}, period.conditions(), period.input(), 900);
            belief = kalmanFilter.correct(
                    kalmanFilter.predict(belief, period), new double[] {level[0] + 0.002 * noise.nextGaussian()});
        }
        assertThat(belief.factors()).containsExactly(new double[] {0.92, 0.85, 1}, within(0.03));
    }

    @Test
    void aStuckSensorIsFlaggedWithinAnHourOfPumpingAndItsStationIsHandedBack() {
        Scenario scenario = Runs.wet(40, false, new InjectedFaults(0, InjectedFaults.SensorFault.STUCK, 24));
        Runs.Run run = Runs.of(POOL, Strategy.SPOT, scenario);
        assertThat(run.alarms(AlarmKind.SENSOR_STUCK)).hasSize(12).allSatisfy(alarm -> {
            List<Telemetry> stuck = run.only(Telemetry.class).stream()
                    .filter(reading -> reading.getAssetId().equals(alarm.getSubject())
                            && !reading.getTime().isAfter(alarm.getTime())
                            && reading.getTime().isAfter(scenario.start().plus(Duration.ofHours(24))))
                    .toList();
            assertThat(stuck.stream().filter(reading -> reading.getPowerKw() > 0))
                    .as("quarter-hours of pumping")
                    .hasSizeLessThanOrEqualTo(4);
            assertThat(run.only(Command.class))
                    .anyMatch(command -> command.getAssetId().equals(alarm.getSubject())
                            && command.getRelease()
                            && command.getTime().equals(alarm.getTime()));
        });
        assertThat(run.outcome().stepsOutsideBand()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"DRIFT, SENSOR_DRIFT", "JUMP, SENSOR_JUMP"})
    void aDriftAndAJumpAreFlaggedOnceTheyHappen(InjectedFaults.SensorFault fault, AlarmKind kind) {
        Scenario scenario = Runs.wet(144, false, new InjectedFaults(0, fault, 96));
        List<Alarm> alarms = Runs.of(POOL, Strategy.SPOT, scenario).alarms(kind);
        assertThat(alarms.stream().map(Alarm::getSubject).distinct()).hasSize(12);
        assertThat(alarms)
                .noneMatch(alarm -> alarm.getTime().isBefore(scenario.start().plus(Duration.ofHours(96))));
    }

    @Test
    void theSensitivityReportRanksTheParameters(@TempDir Path dir) {
        JsonNode rows = CliRun.run(
                        "study",
                        "sensitivity",
                        TestFleets.shipped("lake-toke"),
                        "--series",
                        Path.of("..", "examples", "toke-flood.csv"),
                        "--report",
                        dir.resolve("s.html"),
                        "--json")
                .json()
                .get("rows");
        assertThat(rows.findValuesAsText("parameter")).hasSize(4).startsWith("inflow_m3s", "gate");
        assertThat(rows.get(1).get("root_mean_square").asDouble())
                .isGreaterThan(10 * rows.get(3).get("root_mean_square").asDouble());
    }

    private static double factor(AssetEstimate estimate, String name) {
        return estimate.getFactors().stream()
                .filter(factor -> factor.getName().equals(name))
                .findFirst()
                .orElseThrow()
                .getValue();
    }
}
