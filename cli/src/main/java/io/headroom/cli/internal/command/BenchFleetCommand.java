package io.headroom.cli.internal.command;

import io.headroom.cli.internal.bench.FleetBench;
import io.headroom.domain.internal.Limits;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code bench fleet} command: times the planning of a whole fleet through Kafka. */
@CommandLine.Command(
        name = "fleet",
        description = "Time a re-plan of every asset through Kafka, and of a tenth as many.")
final class BenchFleetCommand implements Runnable {
    private record Result(double ratio, FleetBench.Size large, FleetBench.Size small) {}

    @Option(names = "--assets", paramLabel = "N", description = "Default: 10000.")
    private int assets = 10_000;

    @Mixin
    private final Output output = new Output();

    @Override
    public void run() {
        // The small fleet runs second, on fully compiled code. Warm-up would slow it down, and so flatter the ratio.
        FleetBench.Size large = timed(BenchCommand.within("--assets", assets, 10, Limits.ASSETS_PER_FLEET));
        output.words().printf("%,d MB of heap stay in use, with the broker%n", large.heapMb());
        FleetBench.Size small = timed(assets / 10);
        var result = new Result(large.medianS() / small.medianS(), large, small);
        output.words().printf("ratio: %.2f%n", result.ratio);
        output.result(Output.fieldsOf(result));
    }

    private FleetBench.Size timed(int count) {
        FleetBench.Size size = FleetBench.run(BenchCommand.stations(), count);
        output.words()
                .printf(
                        "%,d generated assets are planned again in %.2f s (the median of %s)%n",
                        count,
                        size.medianS(),
                        size.wavesS().stream().map("%.2f"::formatted).collect(Collectors.joining(", ")));
        return size;
    }
}
