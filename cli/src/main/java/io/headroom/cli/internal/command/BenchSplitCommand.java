package io.headroom.cli.internal.command;

import io.headroom.cli.internal.bench.SplitBench;
import io.headroom.domain.internal.InputLimits;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code bench split} command: times how long the dispatcher takes to split a setpoint over a pool. */
@CommandLine.Command(
        name = "split",
        description = "Time the split of a setpoint over a generated pool, from ladders to commands.")
final class BenchSplitCommand implements Runnable {
    @Option(names = "--assets", paramLabel = "N", description = "Default: 1000.")
    private int assets = 1_000;

    @Mixin
    private final CommandOutput commandOutput = new CommandOutput();

    @Override
    public void run() {

        SplitBench.Result result = SplitBench.run(
                BenchCommand.patternFleet(),
                BenchCommand.requireInRange("--assets", assets, 160, InputLimits.ASSETS_PER_FLEET));
        commandOutput
                .text()
                .printf(
                        "%,d assets, %d setpoints of up to %,.0f kW: median %.1f ms, p99 %.1f ms, slowest %.1f ms; off by at most %.1f%%%n",
                        assets,
                        result.samples(),
                        result.bidKw(),
                        result.medianMs(),
                        result.p99Ms(),
                        result.slowestMs(),
                        100 * result.worstMissShare());
        commandOutput.printJson(CommandOutput.fieldsOf(result));
    }
}
