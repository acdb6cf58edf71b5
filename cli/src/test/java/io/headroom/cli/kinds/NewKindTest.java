package io.headroom.cli.kinds;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.cli.testing.CliRun;
import io.headroom.simulator.testing.TestScenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NewKindTest {
    @Test
    void aKindInOnePackageIsReadPlannedSimulatedAndReported(@TempDir Path dir) throws IOException {
        Path fleet = Files.writeString(
                dir.resolve("ice.yaml"),
                "assets: [{id: ice, kind: ice-bank, mode: auto, store_kwh: 2000, chiller_kw: 200, cooling_kw: 80}]");
        Path series = TestScenarios.writeCsv(TestScenarios.wetHours(72).data(), dir.resolve("series.csv"));
        Function<String, JsonNode> run = strategy -> CliRun.run(
                        "backtest",
                        fleet,
                        "--series",
                        series,
                        "--from",
                        "2025-11-03",
                        "--to",
                        "2025-11-06",
                        "--foresight",
                        "perfect",
                        "--strategy",
                        strategy,
                        "--report",
                        dir.resolve("report.html"),
                        "--json")
                .json();
        JsonNode own = run.apply("level-control");
        JsonNode planned = run.apply("spot");
        assertThat(planned.get("commands").asInt()).isGreaterThan(250);
        assertThat(planned.get("worst_breach_kwh").asDouble()).isZero();
        assertThat(planned.get("cost_eur").asDouble()
                        / planned.get("energy_mwh").asDouble())
                .isLessThan(0.95
                        * own.get("cost_eur").asDouble()
                        / own.get("energy_mwh").asDouble());
        assertThat(dir.resolve("report.html")).content().contains("Ice, kWh");
    }
}
