package io.headroom.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.cli.testing.CliRun;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.testing.TestScenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
    private static final String FROM = "2025-11-04";

    @TempDir
    static Path dir;

    private static Path series;

    @BeforeAll
    static void writeSeries() {
        series = TestScenarios.writeCsv(TestScenarios.wetHours(24).data(), dir.resolve("wet.csv"));
    }

    @Test
    void checkSaysWhatAFleetHolds() {
        JsonNode fleet = CliRun.run("check", TestFleets.shipped("polder-pool"), "--series", series, "--json")
                .json();
        assertThat(fleet.get("assets").asInt()).isEqualTo(160);
        assertThat(fleet.get("largest_kw").asDouble()).isLessThan(300);
    }

    @Test
    void checkAndPlanCallABoilersPartsByTheirNames() {
        Path boiler = TestFleets.shipped("dairy-boiler");

        assertThat(CliRun.run("check", boiler).out())
                .contains("with 1 heater and")
                .doesNotContain("pump");
        assertThat(CliRun.run("plan", boiler, "--series", series, "--from", FROM, "--hours", 6)
                        .out())
                .contains("temperature", "heaters")
                .doesNotContain("pump", "level", "gate", "m3");
    }

    @Test
    void aWrongFleetIsOneLineWithFileLineAndCause() throws IOException {
        Path wrong = Files.writeString(
                dir.resolve("wrong.yaml"),
                Files.readString(TestFleets.shipped("ijmuiden")).replace("area_km2", "area_kn2"));
        assertThat(CliRun.run("check", wrong, "--json").refusal())
                .containsPattern("wrong.yaml:\\d+: ")
                .contains("area_kn2");
        assertThat(CliRun.run("demo", wrong).refusal()).contains("wrong.yaml:");
    }

    @Test
    void aWrongSeriesIsOneLineWithFileLineAndCause() throws IOException {
        Path wrong = Files.writeString(
                dir.resolve("wrong.csv"), "time,day_ahead_eur_mwh\n2024-01-01T00:00Z,10\n2024-01-01T00:15Z,ten\n");
        assertThat(CliRun.run("demo", "--series", wrong).refusal()).contains("wrong.csv:3: ", "ten");
    }

    @Test
    void aGapInASeriesIsRefusedWithItsTimes() throws IOException {
        Path holed = Files.write(
                dir.resolve("holed.csv"),
                Files.readAllLines(series).stream()
                        .filter(line -> !line.startsWith("2025-11-04T05:"))
                        .toList());
        assertThat(plan("--series", holed).refusal())
                .contains("holed.csv", "no value from 2025-11-04T05:00:00Z until 2025-11-04T06:00:00Z");
    }

    @ParameterizedTest
    @CsvSource({
        "--hours,251,'1,000 steps'",
        "--hours,0,--hours",
        "--start,NaN,--start",
        "--asset,nobody,nobody",
        "--bogus,1,--bogus"
    })
    void aWrongOptionIsNamed(String option, String value, String named) {
        assertThat(plan("--series", series, option, value).refusal()).contains(named);
    }

    @Test
    void aDemoRefusesAFolderThatHoldsOtherFiles() {
        assertThat(CliRun.run("demo", "--data-dir", dir, "--json").refusal()).contains("not empty");
    }

    @Test
    void anUnknownTopicGetsASuggestion() {
        assertThat(CliRun.run("tail", "comands").refusal()).contains("commands");
    }

    @Test
    void aPlansStepsAddUpToItsCostAndNameTheirLimits() {
        JsonNode plan = plan("--series", series, "--hours", 24, "--start", -0.4, "--end", -0.4, "--json")
                .json();
        double eur = 0;
        for (JsonNode step : plan.get("steps")) {
            eur += step.get("power_kw").asDouble()
                    / 4_000
                    * step.get("price_eur_mwh").asDouble();
            assertThat(step.get("level_m").asDouble()).isBetween(-0.481, -0.319);
            assertThat(step.get("pumps").size()).isEqualTo(6);
        }
        assertThat(plan.get("steps").size()).isEqualTo(96);
        assertThat(plan.get("cost_eur").asDouble()).isPositive().isCloseTo(eur, within(0.02));
        assertThat(plan.get("end_level_m").asDouble()).isLessThan(-0.399);
        assertThat(plan.findValuesAsText("limit")).contains("min_run");
        assertThat(plan.findValues("water_eur_1000m3")).anyMatch(price -> price.asDouble() > 0.05);
    }

    private static CliRun plan(Object... more) {
        return CliRun.run(
                Stream.concat(Stream.of("plan", TestFleets.shipped("ijmuiden"), "--from", FROM), Arrays.stream(more))
                        .toArray());
    }
}
