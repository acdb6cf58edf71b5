package io.headroom.cli.backtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.cli.testing.Browser;
import io.headroom.cli.testing.CliRun;
import io.headroom.domain.internal.forecast.ForecastModels;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.testing.TestFiles;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.world.SyntheticWetWeek;
import io.headroom.simulator.testing.TestScenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StudyTest {
    @TempDir
    static Path dir;

    private static Path series;

    @BeforeAll
    static void writeSeries() {
        series = TestScenarios.writeCsv(TestScenarios.wetHours(72).data(), dir.resolve("nl-wet.csv"));
    }

    @Test
    void eachCaseOfASweepIsTheBacktestWithThatSetting() throws IOException {
        Path csv = dir.resolve("sweep.csv");
        JsonNode rows = study(
                        "assets.*.planning.objective={cost: 1, energy: 0},energy", TestFleets.smallPool(), "--csv", csv)
                .json()
                .get("rows");
        JsonNode alone = CliRun.run(
                        "backtest",
                        TestFleets.smallPool(),
                        "--series",
                        series,
                        "--from",
                        "2025-11-04",
                        "--to",
                        "2025-11-06",
                        "--json",
                        "--set",
                        "assets.*.planning.objective=energy")
                .json();
        assertThat(rows).hasSize(2);
        assertThat(rows.get(1).get("cost_eur").asDouble())
                .isCloseTo(alone.get("cost_eur").asDouble(), within(0.01))
                .isNotEqualTo(rows.get(0).get("cost_eur").asDouble());
        assertThat(Files.readAllLines(csv).get(1)).startsWith("\"{cost: 1, energy: 0}\",");
    }

    @Test
    void aHigherSeaTakesMoreEnergyAndTheChartsDraw() {
        Path page = dir.resolve("sea.html");
        assertThat(column(study("sea-level", "--foresight", "perfect", "--report", page), "reference_energy_mwh"))
                .hasSize(3)
                .isSorted()
                .doesNotHaveDuplicates();
        try (var browser = new Browser()) {
            browser.driver.get(page.toUri().toString());
            assertThat(browser.number("document.querySelectorAll('canvas').length"))
                    .isEqualTo(3);
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void moreWeightOnEnergySavesEnergyAndCostsMoney() {
        JsonNode rows = study("weight").json().get("rows");
        assertThat(rows.get(6).get("energy_mwh").asDouble())
                .isLessThan(rows.get(0).get("energy_mwh").asDouble());
        assertThat(rows.get(6).get("cost_eur").asDouble())
                .isGreaterThan(rows.get(0).get("cost_eur").asDouble());
    }

    @ParameterizedTest
    @ValueSource(strings = {"horizon", "inflow-error"})
    void aReadySweepChangesTheOutcome(String name) {
        assertThat(Set.copyOf(column(study(name), "cost_eur"))).hasSizeGreaterThan(1);
    }

    @Test
    void germanPricesRunUnderGermanRules() {
        Path german = TestScenarios.writeCsv(
                SyntheticWetWeek.generate(2, TestScenarios.FIRST_QUARTER, TestScenarios.FIRST_QUARTER + 288),
                dir.resolve("de-wet.csv"));
        JsonNode rows = study("german-prices", "--series", german).json().get("rows");
        JsonNode alone = CliRun.run(
                        "backtest",
                        TestFleets.shipped("ijmuiden"),
                        "--series",
                        german,
                        "--from",
                        "2025-11-04",
                        "--to",
                        "2025-11-06",
                        "--json",
                        "--set",
                        "market.profile=de")
                .json();
        assertThat(rows.findValuesAsText("series")).containsExactly("nl-wet", "de-wet");
        assertThat(rows.get(1).get("cost_eur").asDouble())
                .isCloseTo(alone.get("cost_eur").asDouble(), within(0.01));
    }

    @Test
    void activationOddsCountDaysWithALongEnoughRun() throws IOException {
        var text = new StringBuilder("time,day_ahead_eur_mwh,surplus_eur_mwh,afrr_down_eur_mwh\n");
        long first = Quarters.of(Instant.parse("2025-11-03T23:00:00Z"));
        // Two quarter-hours at -60 end the first day, and one at -10 begins the second.
        for (int i = 0; i < 192; i++) {
            text.append("%s,50,50,%s\n"
                    .formatted(Quarters.start(first + i), i == 94 || i == 95 ? "-60" : i == 96 ? "-10" : ""));
        }
        CliRun odds = CliRun.run(
                "study", "activation-odds", "--series", Files.writeString(dir.resolve("odds.csv"), text), "--json");
        assertThat(column(odds, "15_min_percent"))
                .containsExactly(0.0, 0.0, 0.0, 0.0, 0.0, 50.0, 50.0, 100.0, 100.0, 100.0);
        assertThat(column(odds, "30_min_percent"))
                .containsExactly(0.0, 0.0, 0.0, 0.0, 0.0, 50.0, 50.0, 50.0, 50.0, 50.0);
        assertThat(column(odds, "45_min_percent")).containsOnly(0.0);
    }

    @Test
    void poolingAddsTheSmallActivations() {
        List<Double> earned = column(
                CliRun.run(
                        "study",
                        "afrr-estimate",
                        "--series",
                        TestFiles.realData("series/nl-2024.csv"),
                        "--from",
                        "2024-05-20",
                        "--to",
                        "2024-05-30",
                        "--json"),
                "earned_eur");
        assertThat(earned.get(0)).isPositive().isLessThan(earned.get(1));
    }

    @Test
    void thePapersYearsChargeTheReferenceTheFuturesPrice() {
        Object[] period = {
            "--series",
            TestFiles.realData("series/nl-2019.csv"),
            "--to",
            "2019-01-08",
            "--json",
            "--foresight",
            "perfect"
        };
        JsonNode run = CliRun.run(Stream.concat(
                                Stream.of("backtest", TestFleets.shipped("ijmuiden-reference")), Arrays.stream(period))
                        .toArray())
                .json();
        assertThat(column(
                                CliRun.run(Stream.concat(Stream.of("study", "paper-years"), Arrays.stream(period))
                                        .toArray()),
                                "cost_ratio_at_futures")
                        .get(0))
                .isCloseTo(
                        run.get("cost_eur").asDouble()
                                / (47.31 * run.get("reference_energy_mwh").asDouble()),
                        within(1e-4));
    }

    @Test
    void theDefaultPriceModelScoresBest() {
        CliRun scores = CliRun.run(
                "study",
                "forecasts",
                "--series",
                TestFiles.realData("series/nl-2023.csv"),
                "--from",
                "2023-09-01",
                "--to",
                "2023-11-01",
                "--json");
        List<Double> errors = column(scores, "mae_eur_mwh");
        assertThat(errors).isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(scores.json().at("/rows/2/model").asText())
                .isEqualTo(ForecastModels.DEFAULT.prices().label());
    }

    @Test
    void aBadStudyIsRefusedBeforeAnyRun() {
        assertThat(study("horizn").refusal()).contains("did you mean 'horizon'");
        assertThat(study("seed=1,2").refusal()).contains("needs a fleet");
        assertThat(study("seed=1,two", TestFleets.smallPool()).refusal()).contains("--seed", "'two'");
        assertThat(study("seed=1,,2", TestFleets.smallPool()).refusal()).contains("value 2 is empty");
        assertThat(study("assets.*.planning.horizon_hours=36,9999", TestFleets.smallPool())
                        .refusal())
                .contains("horizon_hours");
        assertThat(study("paper-years").refusal()).contains("no futures price for NL 2025");
        assertThat(study("afrr-estimate", TestFleets.smallPool()).refusal()).contains("one station");
    }

    private static List<Double> column(CliRun study, String key) {
        return study.json().get("rows").findValues(key).stream()
                .map(JsonNode::asDouble)
                .toList();
    }

    private static CliRun study(Object... arguments) {
        return CliRun.run(Stream.concat(
                        Stream.of("study", "--series", series, "--from", "2025-11-04", "--to", "2025-11-06", "--json"),
                        Arrays.stream(arguments))
                .toArray());
    }
}
