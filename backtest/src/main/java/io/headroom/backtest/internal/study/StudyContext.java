package io.headroom.backtest.internal.study;

import io.headroom.backtest.internal.report.InputProvenance;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.simulator.internal.world.Scenario;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The inputs of a study, and the means to run its backtests. The {@code study} command implements it. */
public interface StudyContext {

    List<Path> seriesFiles();

    /** The fleet, with the user's overrides applied. */
    FleetIndex fleet();

    /** The scenario over the period that the user chose, which by default is all of the data. */
    Scenario scenario();

    /**
     * Builds the backtest that the user described, without running it.
     *
     * @param overrides overrides for one case: fleet settings by their path, or backtest options by their name
     */
    Backtest prepare(Map<String, String> overrides);

    /** Runs a backtest, and reports its progress under the given label. */
    Backtest.Result run(String label, Backtest backtest);

    InputProvenance provenance();
}
