package io.headroom.backtest.internal.study;

import io.headroom.backtest.internal.report.ResultTable;
import io.headroom.backtest.internal.report.SensitivityAnalysis;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.domain.internal.fleet.Strategy;
import java.util.List;
import java.util.Map;

/** The study of how much an error in each model parameter moves a plant's gauge reading. */
final class SensitivityStudy {
    private SensitivityStudy() {}

    static StudyResult run(StudyContext context) {
        Backtest backtest = context.prepare(Map.of("strategy", Strategy.LEVEL_CONTROL.label(), "foresight", "perfect"));
        ResultTable table = SensitivityAnalysis.run(backtest.fleet(), backtest.scenario());
        return new StudyResult(
                "Which parameters matter",
                ("The plants run on local control. For each parameter, a copy of the plant has that parameter %.0f%% higher and gets the same control inputs."
                                + " Each copy restarts from the true state every day. The table shows how far the copy's gauge reading deviates. The run is %s.")
                        .formatted(100 * SensitivityAnalysis.PERTURBATION, backtest.describe()),
                table,
                List.of(StudyResult.chart("Deviation of the gauge reading", table, 1, 2)),
                backtest.provenanceTable(context.provenance()));
    }
}
