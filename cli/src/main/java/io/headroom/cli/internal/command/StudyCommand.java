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
@CommandLine.Command(name = "study", description = "Sweep a setting, or run a ready study, and chart the result.")
final class StudyCommand implements Runnable, StudyContext {
    @Parameters(
            index = "0",
            paramLabel = "STUDY",
            description =
                    "PATH=V1,V2,... with a path as for --set or an option's name, such as seed; or one of horizon, inflow-error, german-prices, sea-level, weight, activation-odds, afrr-estimate, paper-years, forecasts, sensitivity and linked.")
    private String name = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "FLEET",
            description = "A ready study has an example of its own.")
    private @Nullable Path fleetFile;

    @Mixin
    private final BacktestOptions options = new BacktestOptions();

    @Mixin
    private final CommandOutput commandOutput = new CommandOutput();

    @Override
    public void run() {
        Optional<OutputFile> report = options.report();
        Optional<OutputFile> csv = options.csv();
        Function<StudyContext, StudyResult> study = study();
        provenance();
        StudyResult studyResult = study.apply(this);
        commandOutput.text().printf("%s%n%s%n%n", studyResult.title(), studyResult.method());
        TableFormats.print(studyResult.table(), commandOutput.text());
        report.ifPresent(file -> file.write(studyResult.html(), commandOutput));
        csv.ifPresent(file -> file.write(TableFormats.csv(studyResult.table()), commandOutput));
        commandOutput.printJson(Map.of(
                "title",
                studyResult.title(),
                "method",
                studyResult.method(),
                "rows",
                TableFormats.fields(studyResult.table())));
    }

    private Function<StudyContext, StudyResult> study() {
        if (name.contains("=")) {
            if (fleetFile == null) {
                throw new BadInputException("a sweep needs a fleet file after it");
            }
            return ParameterSweep.parse(name)::run;
        }
        BuiltInStudy ready = Arrays.stream(BuiltInStudy.values())
                .filter(each -> each.label().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(InputNames.describeUnknown(
                        "study",
                        name,
                        Arrays.stream(BuiltInStudy.values())
                                .map(BuiltInStudy::label)
                                .toList())));
        fleetFile = Objects.requireNonNullElse(fleetFile, InputOptions.shippedFleet(ready.defaultFleet()));
        options.setDefaultForesight(ready.defaultForesight());
        return ready::run;
    }

    @Override
    public List<Path> seriesFiles() {
        return options.inputOptions.seriesFiles();
    }

    @Override
    public FleetIndex fleet() {
        return options.inputOptions.readFleet(requireNonNull(fleetFile));
    }

    @Override
    public Scenario scenario() {
        return options.scenario(fleet(), Map.of());
    }

    @Override
    public Backtest prepare(Map<String, String> changes) {
        return options.prepare(requireNonNull(fleetFile), changes);
    }

    @Override
    public Backtest.Result run(String label, Backtest backtest) {
        return backtest.run(new ProgressPrinter(commandOutput.err(), label, backtest, System::currentTimeMillis));
    }

    @Override
    public InputProvenance provenance() {
        return options.provenance(
                options.inputOptions.hasSeries() || !name.startsWith("series=")
                        ? options.inputOptions.readSeries(fleet())
                        : new SeriesSet(name, Map.of()));
    }
}
