package io.headroom.simulator.testing;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SyntheticWetWeek;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Generated prices and weather for tests. */
public final class TestScenarios {
    /** The first quarter-hour of the generated wet week. */
    public static final long FIRST_QUARTER = Quarters.of(SyntheticWetWeek.START);

    private TestScenarios() {}

    /** The first hours of the generated wet week, with imperfect forecasts. */
    public static Scenario wetHours(int hours) {
        long end = FIRST_QUARTER + (long) hours * Quarters.PER_HOUR;
        return Scenario.of(SyntheticWetWeek.generate(1, FIRST_QUARTER, end), FIRST_QUARTER, end, false);
    }

    /** Writes the series as a file that {@code --series} reads, and returns the file. */
    public static Path writeCsv(SeriesSet data, Path file) {
        Series prices = data.get(SeriesNames.DAY_AHEAD);
        Stream<String> rows = LongStream.range(prices.firstQuarter(), prices.endQuarter())
                .mapToObj(quarter -> Quarters.start(quarter) + ","
                        + data.columns().values().stream()
                                .map(series -> series.has(quarter)
                                        ? BigDecimal.valueOf(series.at(quarter))
                                                .setScale(5, RoundingMode.HALF_EVEN)
                                                .toPlainString()
                                        : "")
                                .collect(Collectors.joining(",")));
        try {
            return Files.write(
                    file,
                    Stream.concat(
                                    Stream.of("time,"
                                            + String.join(",", data.columns().keySet())),
                                    rows)
                            .toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
