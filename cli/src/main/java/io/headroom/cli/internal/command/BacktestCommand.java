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
@CommandLine.Command(
        name = "backtest",
        description =
                "Simulate a strategy on historical prices and weather, and compare it with running on the least energy.")
final class BacktestCommand implements Runnable {
    @Parameters(paramLabel = "FLEET", description = "The fleet file.")
    private Path fleetFile = Path.of("");

    @Mixin
    private final BacktestOptions options = new BacktestOptions();

    @Mixin
    private final CommandOutput output = new CommandOutput();

    @Override
    public void run() {
        Optional<OutputFile> report = options.report();
        Optional<OutputFile> csv = options.csv();
        Backtest backtest = options.prepare(fleetFile, Map.of());
        InputProvenance provenance = options.provenance(backtest.scenario().data());
        Backtest.Result result =
                backtest.run(new ProgressPrinter(output.err(), "backtest", backtest, System::currentTimeMillis));
        var summary = new RunSummary(result.run().result(), result.reference().result());
        output.text().println(backtest.describe() + ". Plants and markets are simulated.");
        summary.print(output.text());
        report.ifPresent(file -> file.write(
                new BacktestReport(
                                backtest.fleet(),
                                backtest.strategy(),
                                backtest.scenario(),
                                result.run(),
                                result.reference(),
                                backtest.runLocalControl(),
                                provenance)
                        .html(),
                output));
        csv.ifPresent(file -> file.write(toCsv(backtest, result), output));
        output.printJson(summary.fields());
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
