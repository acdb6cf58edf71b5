package io.headroom.cli.backtests;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.cli.testing.CliRun;
import io.headroom.engine.testing.TestFiles;
import io.headroom.settings.testing.TestFleets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SensitivityStudyTest {
    @Test
    void theSensitivityReportRanksTheParameters(@TempDir Path dir) {
        JsonNode rows = CliRun.run(
                        "study",
                        "sensitivity",
                        TestFleets.shipped("lake-toke"),
                        "--series",
                        TestFiles.inRepository("examples/toke-flood.csv"),
                        "--report",
                        dir.resolve("s.html"),
                        "--json")
                .json()
                .get("rows");
        assertThat(rows.findValuesAsText("parameter")).hasSize(4).startsWith("inflow_m3s", "gate");
        assertThat(rows.get(1).get("root_mean_square").asDouble())
                .isGreaterThan(10 * rows.get(3).get("root_mean_square").asDouble());
    }
}
