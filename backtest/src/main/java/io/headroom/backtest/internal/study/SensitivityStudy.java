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

    static StudyResult run(StudyContext studyContext) {
        Backtest backtest =
                studyContext.prepare(Map.of("strategy", Strategy.LEVEL_CONTROL.label(), "foresight", "perfect"));
        ResultTable table = SensitivityAnalysis.run(backtest.fleet(), backtest.scenario());
        return new StudyResult(
                "Which parameters matter",
                ("The plants run on their own control. For each parameter a twin gets the same pump and gate settings with that one %.0f%% higher,"
                                + " and starts again from the true state each day. The figures are how far its gauge is off. The run is %s.")
                        .formatted(100 * SensitivityAnalysis.PERTURBATION, backtest.describe()),
                table,
                List.of(StudyResult.chart("How far the gauge is off", table, 1, 2)),
                backtest.provenanceTable(studyContext.provenance()));
    }
}
