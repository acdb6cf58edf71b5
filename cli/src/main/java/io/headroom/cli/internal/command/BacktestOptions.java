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
            description = "The start, as an ISO instant or a local date. Default: the first price.")
    private @Nullable String from;

    @Option(
            names = "--to",
            paramLabel = "T",
            description =
                    "The end, which is not included, as an ISO instant or a local date. Default: the end of the prices.")
    private @Nullable String to;

    @Option(
            names = "--strategy",
            paramLabel = "S",
            description =
                    "How the assets are steered: level-control, least-energy, spot or all-markets. Default: spot.")
    private String strategyName = Strategy.SPOT.label();

    @Option(
            names = "--foresight",
            paramLabel = "F",
            description =
                    "Whether plans know the future prices and weather: none or perfect. Default: none, unless a built-in study chooses perfect.")
    private @Nullable String foresight;

    @Option(
            names = "--label",
            paramLabel = "COLUMN=ORIGIN",
            description = "Label a series in the report as real, derived, modelled or generated.")
    private Map<String, String> labels = Map.of();

    @Option(
            names = "--report",
            paramLabel = "F.html",
            description = "Write a report with charts, as one self-contained HTML file.")
    private @Nullable Path reportFile;

    @Option(
            names = "--csv",
            paramLabel = "F.csv",
            description = "Write the results as CSV: a row for each quarter-hour, or for each case of a study.")
    private @Nullable Path csvFile;

    @Mixin
    final InputOptions inputs = new InputOptions();

    @Mixin
    private final FaultInjectionOptions faults = new FaultInjectionOptions();

    Optional<OutputFile> report() {
        return Optional.ofNullable(reportFile).map(file -> OutputFile.checked("--report", file, inputs.seriesFiles()));
    }

    Optional<OutputFile> csv() {
        if (csvFile != null && csvFile.equals(reportFile)) {
            throw new BadInputException("--csv: " + csvFile + " is also the file for --report");
        }
        return Optional.ofNullable(csvFile).map(file -> OutputFile.checked("--csv", file, inputs.seriesFiles()));
    }

    void setDefaultForesight(String defaultForesight) {
        foresight = Objects.requireNonNullElse(foresight, defaultForesight);
    }

    InputProvenance provenance(SeriesSet data) {
        labels.forEach((column, origin) -> {
            if (!data.has(column)) {
                throw new BadInputException("--label: "
                        + InputNames.describeUnknown(
                                "column", column, data.columns().keySet()));
            }
            if (!InputProvenance.CLASSIFICATIONS.contains(origin)) {
                throw new BadInputException(
                        "--label: " + InputNames.describeUnknown("origin", origin, InputProvenance.CLASSIFICATIONS));
            }
        });
        return new InputProvenance(labels);
    }

    Backtest prepare(Path fleetFile, Map<String, String> overrides) {
        String name = overrides.getOrDefault("strategy", strategyName);
        Strategy strategy = Arrays.stream(Strategy.values())
                .filter(each -> each.label().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "--strategy: '" + name + "' is not level-control, least-energy, spot or all-markets"));
        Map<String, String> settings = new LinkedHashMap<>(overrides);
        settings.keySet().removeAll(OVERRIDABLE);
        FleetIndex fleet = inputs.readFleet(fleetFile, settings);
        return new Backtest(fleet, strategy, scenario(fleet, overrides));
    }

    Scenario scenario(FleetIndex fleet, Map<String, String> overrides) {
        String foresightName = overrides.getOrDefault("foresight", Objects.requireNonNullElse(foresight, "none"));
        if (!Set.of("none", "perfect").contains(foresightName)) {
            throw new BadInputException("--foresight: '" + foresightName + "' is not none or perfect");
        }
        String file = overrides.get("series");
        SeriesSet data = file == null ? inputs.readSeries(fleet) : inputs.readSeries(fleet, List.of(Path.of(file)));
        data.require(SeriesNames.DAY_AHEAD, 0, 0);
        Series prices = data.get(SeriesNames.DAY_AHEAD);
        String first = overrides.getOrDefault("from", from);
        String end = overrides.getOrDefault("to", to);
        return faults.withOverrides(overrides)
                .scenario(
                        data,
                        inputs.recordedBalanceDelta(),
                        first == null ? prices.firstQuarter() : InputOptions.parseQuarter("--from", first, fleet),
                        end == null ? prices.endQuarter() : InputOptions.parseQuarter("--to", end, fleet),
                        foresightName.equals("perfect"));
    }
}
