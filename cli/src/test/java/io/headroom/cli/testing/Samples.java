package io.headroom.cli.testing;

import io.headroom.connectors.internal.fleet.FleetFile;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.WetWeek;
import io.headroom.worker.internal.planning.KnownWindow;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Assumptions;

/** Fleets and series for tests. */
public final class Samples {
    public static final long FIRST = Quarters.of(WetWeek.START);

    private Samples() {}

    public static Path fleet(String name) {
        return Path.of("..", "fleets", name + ".yaml");
    }

    /** A file of the real data. The test is skipped without it. */
    public static Path real(String path) {
        String folder = System.getenv("HEADROOM_DATA");
        Assumptions.assumeTrue(
                folder != null && Files.exists(Path.of(folder, path)),
                "set HEADROOM_DATA to a folder that holds " + path);
        return Path.of(folder, path);
    }

    /** Twelve stations of two pumps, of about 90 kW each, in pool {@code p}. */
    public static Path smallPool() {
        return Path.of("src", "test", "resources", "small-pool.yaml");
    }

    public static Roster roster(Path fleet, String... overrides) {
        Map<String, String> byPath = new LinkedHashMap<>();
        Arrays.stream(overrides).forEach(override -> byPath.put(override.split("=", 2)[0], override.split("=", 2)[1]));
        return new Roster(FleetFile.read(fleet, byPath));
    }

    public static Scenario wetHours(int hours) {
        long end = FIRST + (long) hours * Quarters.PER_HOUR;
        return Scenario.of(WetWeek.generate(1, FIRST, end), FIRST, end, false);
    }

    public static Path csv(SeriesSet data, Path file) {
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

    public static <T> List<T> only(List<? extends SpecificRecord> records, Class<T> type) {
        return records.stream().filter(type::isInstance).map(type::cast).toList();
    }

    /** Of an asset that is linked to no other. */
    public static KnownWindow window(Asset asset, SeriesSet data, long first, int steps) {
        return new KnownWindow(roster(smallPool()), asset, data, first, steps);
    }
}
