package io.headroom.cli.backtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.backtest.internal.run.ProgressPrinter;
import io.headroom.cli.testing.Browser;
import io.headroom.cli.testing.CliRun;
import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.testing.TestScenarios;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacktestCommandTest {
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
    void theStrategiesRankAsTheyShould() {
        JsonNode spot = backtest("--strategy", "spot", "--foresight", "perfect").json();
        JsonNode least =
                backtest("--strategy", "least-energy", "--foresight", "perfect").json();
        JsonNode local = backtest("--strategy", "level-control", "--foresight", "perfect")
                .json();
        assertThat(least.get("cost_eur"))
                .isEqualTo(spot.get("reference_cost_eur"))
                .isEqualTo(local.get("reference_cost_eur"));
        assertThat(spot.get("cost_eur").asDouble())
                .isLessThan(least.get("cost_eur").asDouble());
        assertThat(least.get("energy_mwh").asDouble())
                .isLessThan(local.get("energy_mwh").asDouble());
        assertThat(local.get("commands").asInt()).isZero();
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
    void theReportStandsAloneZoomsAndKeepsNamesAsText() {
        Path file = dir.resolve("report.html");
        String name = "</script><b>Mill & Co";
        JsonNode totals = backtest(
                        "--strategy",
                        "all-markets",
                        "--report",
                        file,
                        "--set",
                        "name='" + name + "'",
                        "--label",
                        "day_ahead_eur_mwh=generated")
                .json();
        try (var browser = new Browser()) {
            browser.driver.get(file.toUri().toString());
            assertThat(browser.text("h1")).isEqualTo("Backtest: " + name);
            assertThat(browser.text("main"))
                    .contains(
                            "day_ahead_eur_mwh\tgenerated",
                            "runoff_mm_h\tmodelled",
                            "aFRR, an estimate",
                            "level control",
                            "CO2, t");
            assertThat(
                            browser.number(
                                    "[...document.querySelectorAll('table:has(th:nth-child(10)) td:nth-child(6)')].reduce((sum, cell) => sum + Number(cell.innerText.replace(',', '')), 0)"))
                    .as("the stations' costs")
                    .isCloseTo(totals.get("cost_eur").asDouble(), within(0.07));
            assertThat(browser.number("performance.getEntriesByType('resource').length"))
                    .isZero();

            String span = "(x => x.max - x.min)(document.querySelectorAll('figure')[2].plot.scales.x)";
            assertThat(browser.number(span)).isGreaterThan(47 * 3600);
            browser.driver.executeScript("document.querySelector('figure').scrollIntoView()");
            new org.openqa.selenium.interactions.Actions(browser.driver)
                    .dragAndDropBy(browser.find(".u-over"), 100, 0)
                    .perform();
            await().until(() -> browser.number(span) < 8 * 3600);
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void whatIsMissingIsRefusedByNameBeforeTheRun() throws IOException {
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

    @Test
    void aLongRunShowsItsProgress() {
        var text = new StringWriter();
        var clockMs = new AtomicLong();
        var backtest = new Backtest(
                TestFleets.read(TestFleets.smallPool()), Strategy.LEVEL_CONTROL, TestScenarios.wetHours(1));
        backtest.run(new ProgressPrinter(new PrintWriter(text), "run", backtest, () -> clockMs.getAndAdd(2_000)));
        assertThat(text.toString().lines()).containsExactly("run: 50%, at 2025-11-03, about 6 s left");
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
