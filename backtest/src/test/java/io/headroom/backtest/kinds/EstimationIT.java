package io.headroom.backtest.kinds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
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
import io.headroom.simulator.testing.TestScenarios;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Replays days of the simulated world with a biased inflow or a faulty sensor, to see what the estimator finds. */
class EstimationIT {
    private static final FleetIndex POOL = TestFleets.read(TestFleets.smallPool());
    private static final Set<AlarmKind> SENSOR_ALARMS =
            Set.of(AlarmKind.SENSOR_STUCK, AlarmKind.SENSOR_DRIFT, AlarmKind.SENSOR_JUMP);

    @ParameterizedTest
    @CsvSource({"0.15", "-0.15", "0"})
    void theFilterFindsTheBiasOfTheInflowAndBlamesNoSensor(double bias) {
        RecordedRun run = replay(wet(144, false, new InjectedFaults(bias, InjectedFaults.SensorFault.SOUND, 0)));
        assertThat(run.result().estimates()).hasSize(12);
        assertThat(run.result().estimates().stream()
                        .mapToDouble(estimate -> factor(estimate, "load"))
                        .average()
                        .orElseThrow())
                .isCloseTo(1 + bias, within(0.04));
        assertThat(run.result().alarms().keySet()).doesNotContainAnyElementsOf(SENSOR_ALARMS);
    }

    @Test
    void outlooksUseTheEstimatedInflow() {
        Scenario scenario = wet(96, true, new InjectedFaults(0.15, InjectedFaults.SensorFault.SOUND, 0));
        Outlook last = replay(scenario).recordsOf(Trigger.class).stream()
                .map(Trigger::getOutlook)
                .filter(Objects::nonNull)
                .reduce((older, newer) -> newer)
                .orElseThrow();
        double forecastM3s =
                POOL.asset("s12").model().conditions(scenario.data(), Quarters.of(last.getStart()) + 96)[0];
        assertThat(last.getConditions().get("inflow_m3s").get(96) / forecastM3s).isCloseTo(1.15, within(0.02));
    }

    @Test
    void aStuckSensorIsFlaggedWithinAnHourOfPumpingAndItsStationIsHandedBack() {
        Scenario scenario = wet(40, false, new InjectedFaults(0, InjectedFaults.SensorFault.STUCK, 24));
        RecordedRun run = replay(scenario);
        assertThat(run.alarms(AlarmKind.SENSOR_STUCK)).hasSize(12).allSatisfy(alarm -> {
            List<Telemetry> stuck = run.recordsOf(Telemetry.class).stream()
                    .filter(reading -> reading.getAssetId().equals(alarm.getSubject())
                            && !reading.getTime().isAfter(alarm.getTime())
                            && reading.getTime().isAfter(scenario.start().plus(Duration.ofHours(24))))
                    .toList();
            assertThat(stuck.stream().filter(reading -> reading.getPowerKw() > 0))
                    .as("quarter-hours of pumping")
                    .hasSizeLessThanOrEqualTo(4);
            assertThat(run.recordsOf(Command.class))
                    .anyMatch(command -> command.getAssetId().equals(alarm.getSubject())
                            && command.getRelease()
                            && command.getTime().equals(alarm.getTime()));
        });
        assertThat(run.result().stepsOutsideBand()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"DRIFT, SENSOR_DRIFT", "JUMP, SENSOR_JUMP"})
    void aDriftAndAJumpAreFlaggedOnceTheyHappen(InjectedFaults.SensorFault fault, AlarmKind kind) {
        Scenario scenario = wet(144, false, new InjectedFaults(0, fault, 96));
        List<Alarm> alarms = replay(scenario).alarms(kind);
        assertThat(alarms.stream().map(Alarm::getSubject).distinct()).hasSize(12);
        assertThat(alarms)
                .noneMatch(alarm -> alarm.getTime().isBefore(scenario.start().plus(Duration.ofHours(96))));
    }

    private static RecordedRun replay(Scenario scenario) {
        return RecordedRun.of(POOL, Strategy.SPOT, scenario);
    }

    private static Scenario wet(int hours, boolean hasPerfectForesight, InjectedFaults faults) {
        Scenario plain = TestScenarios.wetHours(hours);
        return new Scenario(
                plain.data(),
                plain.firstQuarter(),
                plain.endQuarter(),
                hasPerfectForesight,
                1,
                0,
                1,
                List.of(),
                faults);
    }

    private static double factor(AssetEstimate estimate, String name) {
        return estimate.getFactors().stream()
                .filter(factor -> factor.getName().equals(name))
                .findFirst()
                .orElseThrow()
                .getValue();
    }
}
