package io.headroom.cli.internal.command;

import io.headroom.data.internal.series.Haul;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.LongStream;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code bench read} command: times the parsing of one series file. */
@CommandLine.Command(
        name = "read",
        description = "Time how long a series file takes to read: first in a cold JVM, then the best of three more.")
final class BenchReadCommand implements Runnable {
    @Parameters(paramLabel = "FILE")
    private Path file = Path.of("");

    @Mixin
    private final Picks picks = new Picks();

    @Mixin
    private final Output output = new Output();

    @Override
    public void run() {
        double[] seconds = new double[4];
        long values = 0;
        for (int i = 0; i < seconds.length; i++) {
            long startNanos = System.nanoTime();
            Haul haul = picks.read(List.of(file), null, output.err());
            seconds[i] = (System.nanoTime() - startNanos) / 1e9;
            values = haul.series().columns().values().stream()
                    .mapToLong(series -> LongStream.range(series.firstQuarter(), series.endQuarter())
                            .filter(series::has)
                            .count())
                    .sum();
        }
        double warmS = Arrays.stream(seconds).skip(1).min().orElseThrow();
        output.words().printf(Locale.ROOT, "%,d values: %.2f s cold, %.3f s warm%n", values, seconds[0], warmS);
        output.result(Map.of("values", values, "cold_s", seconds[0], "warm_s", warmS));
    }
}
