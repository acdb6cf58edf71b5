package io.headroom.cli.internal.command;

import io.headroom.data.internal.series.ImportResult;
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
    @Parameters(paramLabel = "FILE", description = "A series file, in any format that import reads.")
    private Path file = Path.of("");

    @Mixin
    private final SeriesFileOptions fileOptions = new SeriesFileOptions();

    @Mixin
    private final CommandOutput output = new CommandOutput();

    @Override
    public void run() {
        double[] seconds = new double[4];
        long values = 0;
        for (int i = 0; i < seconds.length; i++) {
            long startNanos = System.nanoTime();
            ImportResult imported = fileOptions.read(List.of(file), null, output.err());
            seconds[i] = (System.nanoTime() - startNanos) / 1e9;
            values = imported.series().columns().values().stream()
                    .mapToLong(series -> LongStream.range(series.firstQuarter(), series.endQuarter())
                            .filter(series::has)
                            .count())
                    .sum();
        }
        double warmS = Arrays.stream(seconds).skip(1).min().orElseThrow();
        output.text().printf(Locale.ROOT, "%,d values: %.2f s cold, %.3f s warm%n", values, seconds[0], warmS);
        output.printJson(Map.of("values", values, "cold_s", seconds[0], "warm_s", warmS));
    }
}
