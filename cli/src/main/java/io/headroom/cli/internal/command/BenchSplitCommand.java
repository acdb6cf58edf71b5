package io.headroom.cli.internal.command;

import io.headroom.cli.internal.bench.SplitBench;
import io.headroom.domain.internal.InputLimits;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code bench split} command: times how long the dispatcher takes to split a setpoint over a pool. */
@CommandLine.Command(
        name = "split",
        description =
                "Time how long the dispatcher takes to split an aFRR setpoint over a generated pool, without Kafka.")
final class BenchSplitCommand implements Runnable {
    @Option(names = "--assets", paramLabel = "N", description = "The size of the pool. Default: 1000.")
    private int assets = 1_000;

    @Mixin
    private final CommandOutput output = new CommandOutput();

    @Override
    public void run() {

        SplitBench.Result result = SplitBench.run(
                BenchCommand.patternFleet(),
                InputOptions.requireInRange("--assets", assets, 160, InputLimits.ASSETS_PER_FLEET));
        output.text()
                .printf(
                        "%,d assets, %d setpoints of up to %,.0f kW: median %.1f ms, p99 %.1f ms, slowest %.1f ms; the commands missed the setpoint by at most %.1f%%%n",
                        assets,
                        result.samples(),
                        result.bidKw(),
                        result.medianMs(),
                        result.p99Ms(),
                        result.slowestMs(),
                        100 * result.worstMissShare());
        output.printJson(CommandOutput.fieldsOf(result));
    }
}
