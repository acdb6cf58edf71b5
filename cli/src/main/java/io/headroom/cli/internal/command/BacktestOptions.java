package io.headroom.cli.internal.command;

import io.headroom.backtest.internal.report.InputProvenance;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.simulator.internal.world.Scenario;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that describe a backtest. A study's cases may override them, each by its name without the dashes. */
final class BacktestOptions {
    private static final Set<String> OVERRIDABLE =
            Set.of("series", "from", "to", "strategy", "foresight", "seed", "failures", "inflow-error", "inflow-bias");

    @Option(
            names = "--from",
            paramLabel = "T",
            description = "An ISO instant, or a date at local midnight. Default: where the prices begin.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "T", description = "Exclusive. Default: where the prices end.")
    private @Nullable String to;

    @Option(
            names = "--strategy",
            paramLabel = "S",
            description = "level-control, least-energy, spot (the default) or all-markets.")
    private String strategyName = Strategy.SPOT.label();

    @Option(
            names = "--foresight",
            paramLabel = "F",
            description = "none or perfect. Default: none, or a ready study's own.")
    private @Nullable String foresight;

    @Option(
            names = "--label",
            paramLabel = "COLUMN=STANDING",
            description = "Tell the report that a series is real, derived, modelled or generated.")
    private Map<String, String> labels = Map.of();

    @Option(names = "--report", paramLabel = "F.html", description = "Write a report with charts, as one file.")
    private @Nullable Path reportFile;

    @Option(
            names = "--csv",
            paramLabel = "F.csv",
            description = "Write the figures: a row for each quarter-hour, or for each case of a study.")
    private @Nullable Path csvFile;

    @Mixin
    final InputOptions inputOptions = new InputOptions();

    @Mixin
    private final FaultInjectionOptions faults = new FaultInjectionOptions();

    Optional<OutputFile> report() {
        return Optional.ofNullable(reportFile)
                .map(file -> OutputFile.checked("--report", file, inputOptions.seriesFiles()));
    }

    Optional<OutputFile> csv() {
        if (csvFile != null && csvFile.equals(reportFile)) {
            throw new BadInputException("--csv: " + csvFile + " is also the report");
        }
        return Optional.ofNullable(csvFile).map(file -> OutputFile.checked("--csv", file, inputOptions.seriesFiles()));
    }

    void setDefaultForesight(String usual) {
        foresight = Objects.requireNonNullElse(foresight, usual);
    }

    InputProvenance provenance(SeriesSet data) {
        labels.forEach((column, standing) -> {
            if (!data.has(column)) {
                throw new BadInputException("--label: "
                        + InputNames.describeUnknown(
                                "column", column, data.columns().keySet()));
            }
            if (!InputProvenance.CLASSIFICATIONS.contains(standing)) {
                throw new BadInputException("--label: "
                        + InputNames.describeUnknown("standing", standing, InputProvenance.CLASSIFICATIONS));
            }
        });
        return new InputProvenance(labels);
    }

    Backtest prepare(Path fleetFile, Map<String, String> changes) {
        String name = changes.getOrDefault("strategy", strategyName);
        Strategy strategy = Arrays.stream(Strategy.values())
                .filter(each -> each.label().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "--strategy: '" + name + "' is not level-control, least-energy, spot or all-markets"));
        Map<String, String> settings = new LinkedHashMap<>(changes);
        settings.keySet().removeAll(OVERRIDABLE);
        FleetIndex fleet = inputOptions.readFleet(fleetFile, settings);
        return new Backtest(fleet, strategy, scenario(fleet, changes));
    }

    Scenario scenario(FleetIndex fleet, Map<String, String> changes) {
        String sight = changes.getOrDefault("foresight", Objects.requireNonNullElse(foresight, "none"));
        if (!Set.of("none", "perfect").contains(sight)) {
            throw new BadInputException("--foresight: '" + sight + "' is not none or perfect");
        }
        String file = changes.get("series");
        SeriesSet data =
                file == null ? inputOptions.readSeries(fleet) : inputOptions.readSeries(fleet, List.of(Path.of(file)));
        data.require(SeriesNames.DAY_AHEAD, 0, 0);
        Series prices = data.get(SeriesNames.DAY_AHEAD);
        String first = changes.getOrDefault("from", from);
        String end = changes.getOrDefault("to", to);
        return faults.withOverrides(changes)
                .scenario(
                        data,
                        inputOptions.recordedBalanceDelta(),
                        first == null ? prices.firstQuarter() : InputOptions.parseQuarter("--from", first, fleet),
                        end == null ? prices.endQuarter() : InputOptions.parseQuarter("--to", end, fleet),
                        sight.equals("perfect"));
    }
}
