package io.headroom.cli.backtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.cli.testing.CliRun;
import io.headroom.engine.testing.Browser;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.testing.TestScenarios;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.interactions.Actions;

/** Opens the pages that {@code --report} writes in a real browser. */
class ReportPageIT {
    @TempDir
    Path dir;

    @Test
    void aBacktestsReportLoadsNothingElseZoomsAndEscapesNames() {
        Path file = dir.resolve("report.html");
        String name = "</script><b>Mill & Co";
        JsonNode totals = onTwoWetDays(
                        "backtest",
                        TestFleets.smallPool(),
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
                            "local control",
                            "CO2, t");
            assertThat(
                            browser.number(
                                    "[...document.querySelectorAll('table:has(th:nth-child(10)) td:nth-child(6)')].reduce((sum, cell) => sum + Number(cell.innerText.replace(',', '')), 0)"))
                    .as("the assets' costs")
                    .isCloseTo(totals.get("cost_eur").asDouble(), within(0.07));
            assertThat(browser.number("performance.getEntriesByType('resource').length"))
                    .isZero();

            String span = "(x => x.max - x.min)(document.querySelectorAll('figure')[2].plot.scales.x)";
            assertThat(browser.number(span)).isGreaterThan(47 * 3600);
            browser.driver.executeScript("document.querySelector('figure').scrollIntoView()");
            new Actions(browser.driver)
                    .dragAndDropBy(browser.find(".u-over"), 100, 0)
                    .perform();
            await().atMost(Duration.ofMinutes(2)).until(() -> browser.number(span) < 8 * 3600);
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void aStudysChartsDraw() {
        Path page = dir.resolve("sea.html");
        assertThat(onTwoWetDays("study", "sea-level", "--foresight", "perfect", "--report", page)
                        .json()
                        .get("rows"))
                .hasSize(3);

        try (var browser = new Browser()) {
            browser.driver.get(page.toUri().toString());
            assertThat(browser.number("document.querySelectorAll('canvas').length"))
                    .isEqualTo(3);
            assertThat(browser.errors()).isEmpty();
        }
    }

    private CliRun onTwoWetDays(Object... arguments) {
        Path series = TestScenarios.writeCsv(TestScenarios.wetHours(72).data(), dir.resolve("wet.csv"));
        return CliRun.run(Stream.concat(
                        Arrays.stream(arguments),
                        Stream.of("--series", series, "--from", "2025-11-04", "--to", "2025-11-06", "--json"))
                .toArray());
    }
}
