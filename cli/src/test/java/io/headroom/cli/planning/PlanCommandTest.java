package io.headroom.cli.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.cli.testing.CliRun;
import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.settings.testing.TestFleets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests the {@code plan} command on cases where other optimisers gave no plan or a wrong one, and its PI XML. */
class PlanCommandTest {
    @TempDir
    Path dir;

    /** Plans six hours at a price that makes pumping expensive. */
    private CliRun plan(String inflowM3s, Object... options) throws IOException {
        Path series = Files.writeString(
                dir.resolve("series.csv"),
                "time_utc,day_ahead_eur_mwh,sea_level_m,wind_ms,wind_deg,inflow_m3s\n"
                        + IntStream.range(0, 8)
                                .mapToObj(hour -> "2025-01-15 0%d:00,900,0.5,0,0,%s\n".formatted(hour, inflowM3s))
                                .collect(Collectors.joining()));
        return CliRun.run(Stream.concat(
                        Stream.of(
                                "plan",
                                TestFleets.shipped("ijmuiden"),
                                "--series",
                                series,
                                "--from",
                                "2025-01-15T00:00Z",
                                "--hours",
                                6,
                                "--json"),
                        Arrays.stream(options))
                .toArray());
    }

    @Test
    void aStartAboveTheBandIsSteeredBackAtOnceAndReported() throws IOException {
        JsonNode plan = plan("20", "--start", "-0.28").json();
        assertThat(plan.get("steps_outside_band").asInt()).isBetween(1, 8);
        assertThat(plan.at("/steps/0/pumps")).extracting(JsonNode::asText).doesNotContain("off");
        assertThat(plan.get("end_level_m").asDouble()).isLessThan(-0.3);
    }

    @Test
    void inflowBeyondCapacityRunsEveryPumpAndStatesTheShortfall() throws IOException {
        JsonNode plan = plan("900").json();
        assertThat(plan.get("shortfall_m3").asDouble()).isPositive();
        assertThat(plan.get("steps"))
                .allSatisfy(step -> assertThat(step.get("pumps"))
                        .extracting(JsonNode::asText)
                        .hasSize(6)
                        .doesNotContain("off"));
    }

    @Test
    void anUnreachableEndLevelDoesNotBreakTheGridLimit() throws IOException {
        JsonNode plan = plan("150", "--end", "-0.49", "--set", "assets.*.connection={limit_kw: 2000}")
                .json();
        assertThat(plan.get("steps"))
                .allSatisfy(step -> assertThat(step.get("power_kw").asDouble()).isBetween(900.0, 2_000.0));
    }

    @Test
    void aSeriesWithoutValuesIsNamedBeforeAnythingIsSolved() throws IOException {
        assertThat(plan("NaN").refusal()).contains("series.csv", "inflow_m3s");
    }

    @Test
    void missingRunoffIsModelledFromRainAndKeepsItsGaps() throws IOException {
        String rows = IntStream.range(0, 96)
                .mapToObj(hour -> Instant.parse("2025-01-12T00:00:00Z").plusSeconds(3_600L * hour) + ",50,0.5,"
                        + (hour == 90 ? "" : "0.5") + "\n")
                .collect(Collectors.joining());
        Path series =
                Files.writeString(dir.resolve("rain.csv"), "time,day_ahead_eur_mwh,sea_level_m,rain_mm_h\n" + rows);
        CliRun wet = CliRun.run(
                "plan",
                "../examples/fleet.yaml",
                "--series",
                series,
                "--from",
                "2025-01-15T00:00Z",
                "--hours",
                12,
                "--json");
        assertThat(wet.err()).contains("runoff_mm_h is modelled from rain_mm_h");
        assertThat(wet.json().get("energy_mwh").asDouble()).isPositive();
        assertThat(CliRun.run(
                                "plan",
                                "../examples/fleet.yaml",
                                "--series",
                                series,
                                "--from",
                                "2025-01-15T00:00Z",
                                "--hours",
                                20)
                        .err())
                .contains("no value from 2025-01-15T18:00:00Z");
    }

    @Test
    void thePiXmlReadsBackAsThePlan() throws IOException {
        Path xml = dir.resolve("plan.xml");
        JsonNode steps = plan("150", "--start", "-0.34", "--pi-xml", xml).json().get("steps");
        SeriesSet back = SeriesFiles.read(List.of(xml), ZoneOffset.UTC);
        assertThat(steps).hasSize(24).allSatisfy(step -> {
            long quarter = Quarters.of(Instant.parse(step.get("time").asText()));
            assertThat(back.get("ijmuiden_power_kw").at(quarter))
                    .isCloseTo(step.get("power_kw").asDouble(), within(1e-3));
            assertThat(back.get("ijmuiden_level_m").at(quarter + 1))
                    .isCloseTo(step.get("level_m").asDouble(), within(1e-3));
        });
    }
}
