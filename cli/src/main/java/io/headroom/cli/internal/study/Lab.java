package io.headroom.cli.internal.study;

import io.headroom.cli.internal.backtest.Backtest;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.simulator.internal.report.Provenance;
import io.headroom.simulator.internal.world.Scenario;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** What the command line gives a study to work with. */
public interface Lab {

    List<Path> seriesFiles();

    /** The fleet, with the command line's settings. */
    Roster roster();

    /** The period of the command line, or else all of the data. */
    Scenario scenario();

    /**
     * A backtest as the command line describes it.
     *
     * @param changes these go over it: fleet settings by path, or run options by name
     */
    Backtest prepare(Map<String, String> changes);

    /** Runs it, and shows its progress under this label. */
    Backtest.Result run(String label, Backtest backtest);

    Provenance provenance();
}
