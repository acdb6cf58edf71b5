package io.headroom.cli.internal.command;

import io.headroom.backtest.internal.report.BacktestReport;
import io.headroom.backtest.internal.report.InputProvenance;
import io.headroom.backtest.internal.report.RunTimeline;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.backtest.internal.run.ProgressPrinter;
import io.headroom.data.internal.export.CsvWriter;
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
    private final BacktestOptions options = new BacktestOptions();

    @Mixin
    private final CommandOutput commandOutput = new CommandOutput();

    @Override
    public void run() {
        Optional<OutputFile> report = options.report();
        Optional<OutputFile> csv = options.csv();
        Backtest backtest = options.prepare(fleetFile, Map.of());
        InputProvenance inputProvenance = options.provenance(backtest.scenario().data());
        Backtest.Result result =
                backtest.run(new ProgressPrinter(commandOutput.err(), "backtest", backtest, System::currentTimeMillis));
        var runSummary =
                new RunSummary(result.run().result(), result.reference().result());
        commandOutput.text().println(backtest.describe() + ". Plants and markets are simulated.");
        runSummary.print(commandOutput.text());
        report.ifPresent(file -> file.write(
                new BacktestReport(
                                backtest.fleet(),
                                backtest.strategy(),
                                backtest.scenario(),
                                result.run(),
                                result.reference(),
                                backtest.runLocalControl(),
                                inputProvenance)
                        .html(),
                commandOutput));
        csv.ifPresent(file -> file.write(toCsv(backtest, result), commandOutput));
        commandOutput.printJson(runSummary.fields());
    }

    private static CharSequence toCsv(Backtest backtest, Backtest.Result result) {
        Scenario scenario = backtest.scenario();
        Map<String, double[]> columns =
                new RunTimeline(backtest.fleet(), scenario, result.run(), result.reference()).columns();
        var text = new StringBuilder();
        var csvWriter = new CsvWriter(
                text,
                Stream.concat(Stream.of("time"), columns.keySet().stream()).toArray(String[]::new));
        for (long quarter = scenario.firstQuarter(); quarter < scenario.endQuarter(); quarter++) {
            int index = (int) (quarter - scenario.firstQuarter());
            csvWriter.writeRow(Stream.concat(
                            Stream.of(Quarters.start(quarter)),
                            columns.values().stream().map(column -> Math.rint(column[index] * 1e6) / 1e6))
                    .toArray());
        }
        return text;
    }
}
