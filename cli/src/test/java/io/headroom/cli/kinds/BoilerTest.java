package io.headroom.cli.kinds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.cli.testing.CliRun;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.market.Levies;
import io.headroom.domain.internal.market.Money;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.ControlAction;
import io.headroom.plant.ControlInput;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.Command;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LedgerEntry;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.replay.ReplayResult;
import io.headroom.simulator.internal.world.InjectedFaults;
import io.headroom.simulator.testing.TestScenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoilerTest {
    private static final FleetIndex DAIRY = TestFleets.read(TestFleets.shipped("dairy-boiler"));
    private static final PlantModel BOILER = DAIRY.definition().assets().get(0).model();

    @ParameterizedTest
    @CsvSource({"2024-01-01, 2024-02-01, 1234, 6862", "2024-08-01, 2024-09-01, 747, 5862"})
    void aRealMonthCostsWithinThreePercentOfTheOptimum(String from, String to, double optimumEur, double flatKwh) {
        JsonNode run = Runs.on2024("dairy-boiler", from, to, "--foresight", "perfect");
        assertThat(run.get("cost_eur").asDouble()).isBetween(optimumEur, 1.03 * optimumEur);
        assertThat(run.get("worst_breach_c").asDouble()).isZero();
        assertThat(1000 * run.get("reference_energy_mwh").asDouble()).isCloseTo(flatKwh, Percentage.withPercentage(1));
    }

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

    @Property(seed = "9", tries = 300)
    void taxDoesNotDependOnHowUseIsCut(
            @ForAll @IntRange(max = 60_000_000) int firstWh, @ForAll @IntRange(max = 60_000_000) int secondWh) {
        Levies levies = DAIRY.definition().assets().get(0).planningSettings().levies();
        double mwh = ((long) firstWh + secondWh) / 1e6;
        double eur =
                108.8 * Math.min(10, mwh) + 90.37 * Math.max(0, Math.min(50, mwh) - 10) + 39.43 * Math.max(0, mwh - 50);
        assertThat(Money.eur(levies.tax(0, firstWh) + levies.tax(firstWh, secondWh))
                        .doubleValue())
                .isCloseTo(eur, within(1e-6));
    }

    @Test
    void theLedgerChargesVatAndStepsDownTheTiers() {
        FleetIndex tiered = TestFleets.read(
                TestFleets.shipped("dairy-boiler"),
                "assets.*.tariff.tax=[{eur_mwh: 100}, {from_mwh: 0.2, eur_mwh: 10}]");
        ReplayResult run = Runs.of(tiered, Strategy.SPOT, Runs.wet(72, true, InjectedFaults.NONE))
                .outcome();
        double taxEur = 100 * 0.2 + 10 * (run.energyMwh() - 0.2);
        assertThat(run.energyMwh()).isGreaterThan(0.5);
        assertThat(run.costEur().doubleValue())
                .isCloseTo(
                        taxEur - 1.21 * run.cashEur(LedgerEntry::getDayAheadEur).doubleValue(), within(1e-4));
    }

    @Test
    void theLqrSoaksUpNegativePricesAndTheThermostatDoesNot() {
        PlantModel lqr = TestFleets.read(TestFleets.shipped("dairy-boiler"), "assets.*.own_control=lqr")
                .definition()
                .assets()
                .get(0)
                .model();
        assertThat(ownKw(lqr, 70, -20)).isEqualTo(100);
        assertThat(ownKw(lqr, 70, 50)).isZero();
        assertThat(ownKw(lqr, 59, 400)).isPositive().isLessThan(ownKw(lqr, 59, 10));
        assertThat(ownKw(BOILER, 70, -20)).isZero();
        assertThat(ownKw(BOILER, 59, 400)).isEqualTo(100);
    }

    @Test
    void itFollowsTheImbalancePriceByTheMinute() {
        Runs.Run run = Runs.of(DAIRY, Strategy.ALL_MARKETS, Runs.wet(48, false, InjectedFaults.NONE));
        Map<Long, Long> changesByQuarter = run.only(Command.class).stream()
                .filter(command -> !Quarters.isBoundary(command.getTime()))
                .collect(Collectors.groupingBy(command -> Quarters.of(command.getTime()), Collectors.counting()));
        assertThat(changesByQuarter.values()).anyMatch(changes -> changes >= 2);
        assertThat(run.outcome().stepsOutsideBand()).isZero();
    }

    @Test
    void inAPoolItAnswersAtOnceAndDelivers(@TempDir Path dir) throws IOException {
        String boiler = Files.readString(TestFleets.shipped("dairy-boiler")).split("assets:\n", -1)[1];
        FleetIndex pool = TestFleets.read(
                Files.writeString(dir.resolve("pool.yaml"), Files.readString(TestFleets.smallPool()) + boiler));
        Runs.Run run = Runs.of(pool, Strategy.ALL_MARKETS, Runs.wet(36, false, InjectedFaults.NONE));
        assertThat(run.only(Ladder.class).stream()
                        .filter(ladder -> ladder.getAssetId().equals("dairy-boiler"))
                        .flatMap(ladder -> ladder.getSteps().stream())
                        .flatMap(step -> step.getRungs().stream()))
                .isNotEmpty()
                .allMatch(rung -> rung.getResponseS() == 0);
        assertThat(run.only(Command.class))
                .anyMatch(command -> command.getAssetId().equals("dairy-boiler") && command.getAfrrKw() != 0);
        assertThat(run.outcome().stepsOutsideBand()).isZero();
    }

    @Test
    void demandBeyondCapacityGivesTheBestPlanAndSaysWhatIsShort(@TempDir Path dir) {
        JsonNode plan = CliRun.run(
                        "plan",
                        TestFleets.shipped("dairy-boiler"),
                        "--series",
                        TestScenarios.writeCsv(TestScenarios.wetHours(48).data(), dir.resolve("s.csv")),
                        "--from",
                        "2025-11-04",
                        "--hours",
                        12,
                        "--set",
                        "assets.*.draw.base_kw=110",
                        "--json")
                .json();
        assertThat(plan.get("shortfall").asText())
                .contains("demand will pass capacity", "kWh of heat short", "under the hard limit");
        assertThat(plan.get("steps"))
                .hasSize(48)
                .allMatch(step -> step.get("power_kw").asDouble() == 100);
    }

    private static double ownKw(PlantModel boiler, double tankC, double eurMwh) {
        ControlAction action = boiler.localControl(
                new double[] {tankC},
                new double[] {1, 5, eurMwh},
                new ActuatorState[] {ActuatorState.RESTED},
                Double.POSITIVE_INFINITY);
        return ControlInput.of(boiler.actuators(), action, 0).powerKw();
    }
}
