package io.headroom.cli.internal.command;

import io.headroom.cli.internal.bench.ReactionBench;
import io.headroom.domain.internal.Limits;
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
    private final Output output = new Output();

    @Override
    public void run() {
        ReactionBench.Result result = ReactionBench.run(
                BenchCommand.stations(),
                BenchCommand.within("--assets", assets, 160, Limits.ASSETS_PER_FLEET),
                BenchCommand.within("--samples", samples, 1, 20_000));
        output.words()
                .printf(
                        "%,d generated assets, %,.0f readings a second, and all planned again %.0f times%n",
                        assets, result.readingsPerS(), result.replans());
        output.words()
                .printf(
                        "%,d setpoints, with %.0f commands each: %s%n",
                        result.reaction().samples(),
                        result.commandsPerSetpoint(),
                        result.reaction().words());
        output.words()
                .printf(
                        "passed through, under that load: %s%npassed through, without any load: %s%nratio of the p99s under load: %.2f%n",
                        result.passThrough().words(), result.unloaded().words(), result.ratio());
        output.result(Output.fieldsOf(result));
    }
}
