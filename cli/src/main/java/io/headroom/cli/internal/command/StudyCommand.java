package io.headroom.cli.internal.command;

import static java.util.Objects.requireNonNull;

import io.headroom.backtest.internal.report.Provenance;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.backtest.internal.run.Progress;
import io.headroom.backtest.internal.study.Finding;
import io.headroom.backtest.internal.study.Lab;
import io.headroom.backtest.internal.study.Study;
import io.headroom.backtest.internal.study.Sweep;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.settings.internal.text.Names;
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
final class StudyCommand implements Runnable, Lab {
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
    private final RunOptions options = new RunOptions();

    @Mixin
    private final Output output = new Output();

    @Override
    public void run() {
        Optional<OutputFile> report = options.report();
        Optional<OutputFile> csv = options.csv();
        Function<Lab, Finding> study = study();
        provenance();
        Finding finding = study.apply(this);
        output.words().printf("%s%n%s%n%n", finding.title(), finding.method());
        Sheets.print(finding.table(), output.words());
        report.ifPresent(file -> file.write(finding.html(), output));
        csv.ifPresent(file -> file.write(Sheets.csv(finding.table()), output));
        output.result(
                Map.of("title", finding.title(), "method", finding.method(), "rows", Sheets.fields(finding.table())));
    }

    private Function<Lab, Finding> study() {
        if (name.contains("=")) {
            if (fleetFile == null) {
                throw new BadInputException("a sweep needs a fleet file after it");
            }
            return Sweep.parse(name)::run;
        }
        Study ready = Arrays.stream(Study.values())
                .filter(each -> each.label().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(Names.unknown(
                        "study",
                        name,
                        Arrays.stream(Study.values()).map(Study::label).toList())));
        fleetFile = Objects.requireNonNullElse(fleetFile, Inputs.example(ready.exampleFleet()));
        options.foresightUnlessGiven(ready.foresight());
        return ready::run;
    }

    @Override
    public List<Path> seriesFiles() {
        return options.inputs.seriesFiles();
    }

    @Override
    public Roster roster() {
        return options.inputs.fleet(requireNonNull(fleetFile));
    }

    @Override
    public Scenario scenario() {
        return options.scenario(roster(), Map.of());
    }

    @Override
    public Backtest prepare(Map<String, String> changes) {
        return options.prepare(requireNonNull(fleetFile), changes);
    }

    @Override
    public Backtest.Result run(String label, Backtest backtest) {
        return backtest.run(new Progress(output.err(), label, backtest, System::currentTimeMillis));
    }

    @Override
    public Provenance provenance() {
        return options.provenance(
                options.inputs.hasSeries() || !name.startsWith("series=")
                        ? options.inputs.series(roster())
                        : new SeriesSet(name, Map.of()));
    }
}
