package io.headroom.cli.internal.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.cli.internal.bench.BridgeBench;
import io.headroom.cli.internal.bench.FleetBench;
import io.headroom.cli.internal.bench.KindsBench;
import io.headroom.cli.internal.bench.Latencies;
import io.headroom.cli.internal.bench.ReactionBench;
import io.headroom.cli.internal.bench.basin.PlanBench;
import io.headroom.cli.testing.CliRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks what the benchmarks report, and never how fast anything is. */
class BenchCommandIT {
    private static final Latencies LATENCIES = new Latencies(1, 1, 1, 1);

    @Test
    void benchReadCountsTheValuesOfAFile(@TempDir Path dir) throws IOException {
        Path file = Files.writeString(
                dir.resolve("prices.csv"),
                "time,day_ahead_eur_mwh\n2024-01-01T00:00Z,10\n2024-01-01T00:15Z,11\n2024-01-01T00:30Z,12\n");

        JsonNode result = CliRun.run("bench", "read", file, "--json").json();

        assertThat(result.fieldNames()).toIterable().containsExactly("cold_s", "values", "warm_s");
        assertThat(result.get("values").asInt()).isEqualTo(3);
    }

    @Test
    void benchSplitMeetsEverySetpointOfTheSmallestPool() {
        JsonNode result =
                CliRun.run("bench", "split", "--assets", 160, "--json").json();

        assertThat(result.fieldNames())
                .toIterable()
                .containsExactly(
                        "assets", "samples", "bid_kw", "median_ms", "p99_ms", "slowest_ms", "worst_miss_share");
        assertThat(result.get("samples").asInt()).isEqualTo(500);
        assertThat(result.get("bid_kw").asDouble()).isGreaterThanOrEqualTo(1_000);
        assertThat(result.get("worst_miss_share").asDouble()).isLessThan(0.1);
    }

    /** These benchmarks take minutes at any size. Their JSON keys are the names of their results' components. */
    @Test
    void theLongBenchmarksKeepTheirJsonKeys() {
        assertThat(keys(LATENCIES)).containsExactly("samples", "median_ms", "p99_ms", "slowest_ms");
        assertThat(keys(new BridgeBench.Result(1, LATENCIES, LATENCIES))).containsExactly("devices", "spread", "burst");
        assertThat(keys(new FleetBench.Result(1, 1, List.of(), 1)))
                .containsExactly("assets", "median_s", "waves_s", "heap_mb");
        assertThat(keys(new KindsBench.Result("", 1, 1, 1)))
                .containsExactly("fleet", "hours", "median_ms", "slowest_window_ms");
        assertThat(keys(new ReactionBench.Result(1, 1, LATENCIES, LATENCIES, LATENCIES, 1, 1, 1)))
                .containsExactly(
                        "assets",
                        "ratio",
                        "reaction",
                        "pass_through",
                        "unloaded",
                        "commands_per_setpoint",
                        "readings_per_s",
                        "replans");
        assertThat(keys(new PlanBench.Result(1, 1, 1, 1, List.of())))
                .containsExactly("ratio", "planner_ms", "with_run_times_ms", "milp_ms", "windows");
        assertThat(keys(new PlanBench.Window("", 1, 1, 1, "", 1, 1, 1)))
                .containsExactly(
                        "start",
                        "planner_ms",
                        "with_run_times_ms",
                        "milp_ms",
                        "back_end",
                        "planner_eur",
                        "milp_own_eur",
                        "milp_repaired_eur");
    }

    @ParameterizedTest
    @CsvSource({"split,--assets,159", "reaction,--samples,0", "fleet,--assets,9", "bridge,--devices,0"})
    void aSizeOutOfRangeIsRefused(String benchmark, String option, int size) {
        assertThat(CliRun.run("bench", benchmark, option, size).refusal())
                .contains(option + ": " + size + " is outside the range");
    }

    private static Set<String> keys(Record result) {
        return CommandOutput.fieldsOf(result).keySet();
    }
}
