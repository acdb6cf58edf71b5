package io.headroom.cli.internal.command;

import io.headroom.backtest.internal.report.Provenance;
import io.headroom.backtest.internal.report.Report;
import io.headroom.backtest.internal.report.Timeline;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.backtest.internal.run.Progress;
import io.headroom.data.internal.export.Csv;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.simulator.internal.world.Scenario;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code backtest} command: runs the live decision code over historical series, without Kafka. */
@CommandLine.Command(name = "backtest", description = "Run a strategy over history, beside the least-energy reference.")
final class BacktestCommand implements Runnable {
    @Parameters(paramLabel = "FLEET")
    private Path fleetFile = Path.of("");

    @Mixin
    private final RunOptions options = new RunOptions();

    @Mixin
    private final Output output = new Output();

    @Override
    public void run() {
        Optional<OutputFile> report = options.report();
        Optional<OutputFile> csv = options.csv();
        Backtest backtest = options.prepare(fleetFile, Map.of());
        Provenance provenance = options.provenance(backtest.scenario().data());
        Backtest.Result result =
                backtest.run(new Progress(output.err(), "backtest", backtest, System::currentTimeMillis));
        var summary = new Summary(result.run().outcome(), result.reference().outcome());
        output.words().println(backtest.inWords() + ". Plants and markets are simulated.");
        summary.print(output.words());
        report.ifPresent(file -> file.write(
                new Report(
                                backtest.roster(),
                                backtest.strategy(),
                                backtest.scenario(),
                                result.run(),
                                result.reference(),
                                backtest.levelControl(),
                                provenance)
                        .html(),
                output));
        csv.ifPresent(file -> file.write(rows(backtest, result), output));
        output.result(summary.fields());
    }

    private static CharSequence rows(Backtest backtest, Backtest.Result result) {
        Scenario scenario = backtest.scenario();
        Map<String, double[]> columns =
                new Timeline(backtest.roster(), scenario, result.run(), result.reference()).columns();
        var text = new StringBuilder();
        var csv = new Csv(
                text,
                Stream.concat(Stream.of("time"), columns.keySet().stream()).toArray(String[]::new));
        for (long quarter = scenario.firstQuarter(); quarter < scenario.endQuarter(); quarter++) {
            int index = (int) (quarter - scenario.firstQuarter());
            csv.row(Stream.concat(
                            Stream.of(Quarters.start(quarter)),
                            columns.values().stream().map(column -> Math.rint(column[index] * 1e6) / 1e6))
                    .toArray());
        }
        return text;
    }
}
