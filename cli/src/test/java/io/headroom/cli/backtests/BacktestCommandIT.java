package io.headroom.cli.backtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.cli.testing.CliRun;
import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.testing.TestScenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacktestCommandIT {
    private static final String FROM = "2025-11-04";
    private static final String TO = "2025-11-06";

    @TempDir
    static Path dir;

    private static Path series;

    @BeforeAll
    static void writeSeries() {
        series = TestScenarios.writeCsv(TestScenarios.wetHours(72).data(), dir.resolve("wet.csv"));
    }

    @Test
    void theCsvAddsUpToTheTotals() throws IOException {
        Path file = dir.resolve("rows.csv");
        JsonNode totals = backtest("--strategy", "all-markets", "--csv", file).json();
        SeriesSet rows = SeriesFiles.read(List.of(file), ZoneOffset.UTC);
        assertThat(Files.readAllLines(file)).hasSize(1 + 2 * Quarters.PER_DAY);
        assertThat(sum(rows, "cost_eur")).isCloseTo(totals.get("cost_eur").asDouble(), within(0.01));
        assertThat(sum(rows, "reference_cost_eur"))
                .isCloseTo(totals.get("reference_cost_eur").asDouble(), within(0.01));
        assertThat(sum(rows, "actual_kw") / 4000)
                .isCloseTo(totals.get("energy_mwh").asDouble(), within(1e-6));
        assertThat(sum(rows, "afrr_cost_eur"))
                .isNotZero()
                .isCloseTo(totals.at("/cost_by_market_eur/afrr").asDouble(), within(0.01));
    }

    @Test
    void missingDataAndWrongOutputFilesAreRefusedBeforeTheRun() throws IOException {
        Path prices = Files.writeString(
                dir.resolve("prices.csv"), "time,day_ahead_eur_mwh\n2025-11-04T00:00Z,1\n2025-11-04T01:00Z,2\n");
        assertThat(CliRun.run("backtest", TestFleets.smallPool(), "--series", prices)
                        .refusal())
                .contains("prices.csv", "no column runoff_mm_h");
        assertThat(CliRun.run("backtest", TestFleets.smallPool(), "--series", series, "--to", "2026-01-01")
                        .refusal())
                .contains("wet.csv", "has no value from 2025-11-09");
        assertThat(backtest("--report", dir.resolve("absent/r.html")).refusal())
                .contains("--report", "folder does not exist");
        assertThat(backtest("--csv", series).refusal()).contains("also an input");
        assertThat(backtest("--label", "runof_mm_h=real").refusal()).contains("did you mean 'runoff_mm_h'");
    }

    private static double sum(SeriesSet rows, String name) {
        Series column = rows.get(name);
        return LongStream.range(column.firstQuarter(), column.endQuarter())
                .mapToDouble(column::at)
                .sum();
    }

    private static CliRun backtest(Object... options) {
        return CliRun.run(Stream.concat(
                        Stream.of(
                                "backtest",
                                TestFleets.smallPool(),
                                "--series",
                                series,
                                "--from",
                                FROM,
                                "--to",
                                TO,
                                "--json"),
                        Arrays.stream(options))
                .toArray());
    }
}
