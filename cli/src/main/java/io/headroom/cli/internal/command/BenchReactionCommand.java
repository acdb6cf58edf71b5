package io.headroom.cli.internal.command;

import io.headroom.cli.internal.bench.ReactionBench;
import io.headroom.domain.internal.InputLimits;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code bench reaction} command: times the response to aFRR setpoints through Kafka. */
@CommandLine.Command(
        name = "reaction",
        description = "Time setpoints from Kafka to the pool's last command, under readings and planning.")
final class BenchReactionCommand implements Runnable {
    @Option(names = "--assets", paramLabel = "N", description = "Default: 1000.")
    private int assets = 1_000;

    @Option(names = "--samples", paramLabel = "N", description = "Default: 1000.")
    private int samples = 1_000;

    @Mixin
    private final CommandOutput commandOutput = new CommandOutput();

    @Override
    public void run() {
        ReactionBench.Result result = ReactionBench.run(
                BenchCommand.patternFleet(),
                BenchCommand.requireInRange("--assets", assets, 160, InputLimits.ASSETS_PER_FLEET),
                BenchCommand.requireInRange("--samples", samples, 1, 20_000));
        commandOutput
                .text()
                .printf(
                        "%,d generated assets, %,.0f readings a second, and all planned again %.0f times%n",
                        assets, result.readingsPerS(), result.replans());
        commandOutput
                .text()
                .printf(
                        "%,d setpoints, with %.0f commands each: %s%n",
                        result.reaction().samples(),
                        result.commandsPerSetpoint(),
                        result.reaction().describe());
        commandOutput
                .text()
                .printf(
                        "passed through, under that load: %s%npassed through, without any load: %s%nratio of the p99s under load: %.2f%n",
                        result.passThrough().describe(), result.unloaded().describe(), result.ratio());
        commandOutput.printJson(CommandOutput.fieldsOf(result));
    }
}
