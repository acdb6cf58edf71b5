package io.headroom.cli.internal.command;

import static java.util.Objects.requireNonNull;

import io.headroom.backtest.internal.report.InputProvenance;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.backtest.internal.run.ProgressPrinter;
import io.headroom.backtest.internal.study.BuiltInStudy;
import io.headroom.backtest.internal.study.ParameterSweep;
import io.headroom.backtest.internal.study.StudyContext;
import io.headroom.backtest.internal.study.StudyResult;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.simulator.internal.world.Scenario;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code study} command: runs a built-in study, or sweeps a setting over a list of values. */
@CommandLine.Command(
        name = "study",
        description = "Run a built-in study, or a backtest for each value of a setting, and tabulate the results.")
final class StudyCommand implements Runnable, StudyContext {
    @Parameters(
            index = "0",
            paramLabel = "STUDY",
            description =
                    "A built-in study: horizon, inflow-error, german-prices, sea-level, weight, activation-odds, afrr-estimate, paper-years, forecasts, sensitivity or linked. Or a sweep, NAME=V1,V2,..., where NAME is a path as for --set, or an option without its dashes, such as seed.")
    private String name = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "FLEET",
            description = "The fleet file. A sweep requires one, and a built-in study defaults to a shipped fleet.")
    private @Nullable Path fleetFile;

    @Mixin
    private final BacktestOptions options = new BacktestOptions();

    @Mixin
    private final CommandOutput output = new CommandOutput();

    @Override
    public void run() {
        Optional<OutputFile> report = options.report();
        Optional<OutputFile> csv = options.csv();
        Function<StudyContext, StudyResult> study = study();
        // A wrong --label must be refused before the runs, and not after them.
        provenance();
        StudyResult result = study.apply(this);
        output.text().printf("%s%n%s%n%n", result.title(), result.method());
        TableFormats.print(result.table(), output.text());
        report.ifPresent(file -> file.write(result.html(), output));
        csv.ifPresent(file -> file.write(TableFormats.csv(result.table()), output));
        output.printJson(Map.of(
                "title", result.title(), "method", result.method(), "rows", TableFormats.fields(result.table())));
    }

    private Function<StudyContext, StudyResult> study() {
        if (name.contains("=")) {
            if (fleetFile == null) {
                throw new BadInputException("a sweep needs a fleet file as its second argument");
            }
            return ParameterSweep.parse(name)::run;
        }
        BuiltInStudy builtIn = Arrays.stream(BuiltInStudy.values())
                .filter(each -> each.label().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(InputNames.describeUnknown(
                        "study",
                        name,
                        Arrays.stream(BuiltInStudy.values())
                                .map(BuiltInStudy::label)
                                .toList())));
        fleetFile = Objects.requireNonNullElse(fleetFile, InputOptions.shippedFleet(builtIn.defaultFleet()));
        options.setDefaultForesight(builtIn.defaultForesight());
        return builtIn::run;
    }

    @Override
    public List<Path> seriesFiles() {
        return options.inputs.seriesFiles();
    }

    @Override
    public FleetIndex fleet() {
        return options.inputs.readFleet(requireNonNull(fleetFile));
    }

    @Override
    public Scenario scenario() {
        return options.scenario(fleet(), Map.of());
    }

    @Override
    public Backtest prepare(Map<String, String> overrides) {
        return options.prepare(requireNonNull(fleetFile), overrides);
    }

    @Override
    public Backtest.Result run(String label, Backtest backtest) {
        return backtest.run(new ProgressPrinter(output.err(), label, backtest, System::currentTimeMillis));
    }

    @Override
    public InputProvenance provenance() {
        return options.provenance(
                options.inputs.hasSeries() || !name.startsWith("series=")
                        ? options.inputs.readSeries(fleet())
                        : new SeriesSet(name, Map.of()));
    }
}
