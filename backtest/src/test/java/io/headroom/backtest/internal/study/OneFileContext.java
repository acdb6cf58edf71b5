package io.headroom.backtest.internal.study;

import io.headroom.backtest.internal.report.InputProvenance;
import io.headroom.backtest.internal.report.ResultTable;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.engine.testing.TestFiles;
import io.headroom.settings.internal.fleet.FleetFile;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.world.Scenario;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs a built-in study on one series file, with the study's default fleet and foresight, under the spot strategy.
 *
 * @param to the local day after the last one
 */
record OneFileContext(BuiltInStudy study, Path series, LocalDate from, LocalDate to, boolean perfectForesight)
        implements StudyContext {
    static OneFileContext of(BuiltInStudy study, Path series, String from, String to) {
        return new OneFileContext(
                study,
                series,
                LocalDate.parse(from),
                LocalDate.parse(to),
                study.defaultForesight().equals("perfect"));
    }

    OneFileContext withPerfectForesight() {
        return new OneFileContext(study, series, from, to, true);
    }

    ResultTable runStudy() {
        return study.run(this).table();
    }

    @Override
    public List<Path> seriesFiles() {
        return List.of(series);
    }

    @Override
    public FleetIndex fleet() {
        return fleet(Map.of());
    }

    @Override
    public Scenario scenario() {
        MarketRules market = fleet().market();
        return Scenario.of(
                SeriesFiles.read(seriesFiles(), market.zone()),
                market.firstQuarterOf(from),
                market.firstQuarterOf(to),
                perfectForesight);
    }

    /** Applies overrides of the fleet file. An override of the series can only name the one file, and is dropped. */
    @Override
    public Backtest prepare(Map<String, String> overrides) {
        Map<String, String> settings = new HashMap<>(overrides);
        settings.remove("series", series.toString());
        return new Backtest(fleet(settings), Strategy.SPOT, scenario());
    }

    @Override
    public Backtest.Result run(String label, Backtest backtest) {
        return backtest.run(Replay.Listener.NONE);
    }

    @Override
    public InputProvenance provenance() {
        return new InputProvenance(Map.of());
    }

    private FleetIndex fleet(Map<String, String> settings) {
        return new FleetIndex(FleetFile.read(TestFiles.inRepository("fleets/" + study.defaultFleet()), settings));
    }
}
