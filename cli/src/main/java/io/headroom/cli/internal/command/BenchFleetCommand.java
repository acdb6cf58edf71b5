package io.headroom.cli.internal.command;

import io.headroom.cli.internal.bench.FleetBench;
import io.headroom.domain.internal.InputLimits;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code bench fleet} command: times the planning of a whole fleet through Kafka. */
@CommandLine.Command(
        name = "fleet",
        description =
                "Time how long a whole fleet takes to be planned again through Kafka, and compare with a fleet a tenth its size.")
final class BenchFleetCommand implements Runnable {
    private record Result(double ratio, FleetBench.Result large, FleetBench.Result small) {}

    @Option(names = "--assets", paramLabel = "N", description = "The size of the larger fleet. Default: 10000.")
    private int assets = 10_000;

    @Mixin
    private final CommandOutput output = new CommandOutput();

    @Override
    public void run() {
        // The small fleet runs second, on fully compiled code. If it ran first, the JIT's warm-up would slow it down
        // and make the ratio look better than it is.
        FleetBench.Result large =
                measure(InputOptions.requireInRange("--assets", assets, 10, InputLimits.ASSETS_PER_FLEET));
        output.text().printf("heap in use afterwards, the broker included: %,d MB%n", large.heapMb());
        FleetBench.Result small = measure(assets / 10);
        var result = new Result(large.medianS() / small.medianS(), large, small);
        output.text().printf("the larger fleet takes %.2f times as long%n", result.ratio);
        output.printJson(CommandOutput.fieldsOf(result));
    }

    private FleetBench.Result measure(int count) {
        FleetBench.Result result = FleetBench.run(BenchCommand.patternFleet(), count);
        output.text()
                .printf(
                        "%,d generated assets were planned again in %.2f s (the median of %s)%n",
                        count,
                        result.medianS(),
                        result.wavesS().stream().map("%.2f"::formatted).collect(Collectors.joining(", ")));
        return result;
    }
}
