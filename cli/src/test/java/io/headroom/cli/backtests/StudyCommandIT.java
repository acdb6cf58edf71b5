package io.headroom.cli.backtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.cli.testing.CliRun;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.world.SyntheticWetWeek;
import io.headroom.simulator.testing.TestScenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests how the {@code study} command applies options and overrides. The studies' results are tested with the studies. */
class StudyCommandIT {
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
    void aBuiltInStudyCanOverrideAnOption() {
        assertThat(Set.copyOf(column(study("inflow-error"), "cost_eur"))).hasSizeGreaterThan(1);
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
