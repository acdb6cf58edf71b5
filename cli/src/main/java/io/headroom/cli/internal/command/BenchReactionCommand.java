package io.headroom.cli.internal.command;

import io.headroom.cli.internal.bench.ReactionBench;
import io.headroom.domain.internal.InputLimits;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code bench reaction} command: times the response to aFRR setpoints through Kafka. */
@CommandLine.Command(
        name = "reaction",
        description =
                "Time each aFRR setpoint until the pool's last command is on Kafka, under a load of readings and planning.")
final class BenchReactionCommand implements Runnable {
    @Option(names = "--assets", paramLabel = "N", description = "The size of the pool. Default: 1000.")
    private int assets = 1_000;

    @Option(names = "--samples", paramLabel = "N", description = "How many setpoints to time. Default: 1000.")
    private int samples = 1_000;

    @Mixin
    private final CommandOutput output = new CommandOutput();

    @Override
    public void run() {
        ReactionBench.Result result = ReactionBench.run(
                BenchCommand.patternFleet(),
                InputOptions.requireInRange("--assets", assets, 160, InputLimits.ASSETS_PER_FLEET),
                InputOptions.requireInRange("--samples", samples, 1, 20_000));
        output.text()
                .printf(
                        "load: %,d generated assets, %,.0f readings a second, and %.0f re-plans of the whole pool%n",
                        assets, result.readingsPerS(), result.replans());
        output.text()
                .printf(
                        "%,d setpoints, with %.0f commands each: %s%n",
                        result.reaction().samples(),
                        result.commandsPerSetpoint(),
                        result.reaction().describe());
        output.text()
                .printf(
                        "transport alone, under that load: %s%ntransport alone, without load: %s%nunder load, the p99 of the setpoints is %.2f times that of transport alone%n",
                        result.passThrough().describe(), result.unloaded().describe(), result.ratio());
        output.printJson(CommandOutput.fieldsOf(result));
    }
}
