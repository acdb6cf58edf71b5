package io.headroom.backtest.internal.study;

import io.headroom.backtest.internal.report.Sensitivity;
import io.headroom.backtest.internal.report.Sheet;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.domain.internal.fleet.Strategy;
import java.util.List;
import java.util.Map;

/** The study of how much an error in each model parameter moves a plant's gauge reading. */
final class Sensitivities {
    private Sensitivities() {}

    static Finding of(Lab lab) {
        Backtest backtest = lab.prepare(Map.of("strategy", Strategy.LEVEL_CONTROL.label(), "foresight", "perfect"));
        Sheet table = Sensitivity.of(backtest.roster(), backtest.scenario());
        return new Finding(
                "Which parameters matter",
                ("The plants run on their own control. For each parameter a twin gets the same pump and gate settings with that one %.0f%% higher,"
                                + " and starts again from the true state each day. The figures are how far its gauge is off. The run is %s.")
                        .formatted(100 * Sensitivity.SHARE, backtest.inWords()),
                table,
                List.of(Finding.chart("How far the gauge is off", table, 1, 2)),
                backtest.inputs(lab.provenance()));
    }
}
