package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.testing.TestFiles;
import io.headroom.schemas.Command;
import io.headroom.settings.testing.TestFleets;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.LongToDoubleFunction;

/** Small fleets, hand-made series and commands for the tests of the simulated world. */
final class WorldFixtures {
    static final MarketRules MARKET = MarketRules.named("nl").orElseThrow();

    /** The first day of every scenario. It has quarter-hour products. */
    static final LocalDate DAY = LocalDate.of(2025, 11, 4);

    static final long FIRST_QUARTER = MARKET.firstQuarterOf(DAY);
    static final Instant START = Quarters.start(FIRST_QUARTER);
    static final FleetIndex ONE_BASIN = fleet("one-basin");

    private WorldFixtures() {}

    static FleetIndex fleet(String name, String... overrides) {
        return TestFleets.read(TestFiles.inRepository("simulator/src/test/resources/" + name + ".yaml"), overrides);
    }

    static Instant minute(long minutes) {
        return START.plusSeconds(60 * minutes);
    }

    /** Returns a series from a week before the start until a week after it, by quarter-hours since the start. */
    static Series series(LongToDoubleFunction value) {
        long week = 7L * Quarters.PER_DAY;
        return Series.of(
                FIRST_QUARTER - week, FIRST_QUARTER + week, quarter -> value.applyAsDouble(quarter - FIRST_QUARTER));
    }

    static Series constant(double value) {
        return series(quarter -> value);
    }

    static Map<String, Series> water(double inflowM3s, double seaLevelM) {
        return Map.of(SeriesNames.INFLOW, constant(inflowM3s), SeriesNames.SEA_LEVEL, constant(seaLevelM));
    }

    /** Returns three days in which the plants, sensors and forecasts are exact. */
    static Scenario exact(Map<String, Series> columns) {
        return scenario(columns, true, 1, 0, InjectedFaults.NONE);
    }

    /** Returns three days in which the plants, sensors and forecasts have seeded errors. */
    static Scenario noisy(Map<String, Series> columns, long seed) {
        return scenario(columns, false, seed, 0, InjectedFaults.NONE);
    }

    static Scenario scenario(
            Map<String, Series> columns, boolean isExact, long seed, double failingShare, InjectedFaults faults) {
        long end = FIRST_QUARTER + 3L * Quarters.PER_DAY;
        return new Scenario(
                new SeriesSet("test", columns), FIRST_QUARTER, end, isExact, seed, failingShare, 1, List.of(), faults);
    }

    /** Returns a command that runs the first {@code running} of a basin's two pumps. */
    static Command.Builder command(long sequence, int running, Instant expiresAt) {
        return Command.newBuilder()
                .setId("command-" + sequence)
                .setAssetId("basin")
                .setSequence(sequence)
                .setTime(START)
                .setExpiresAt(expiresAt)
                .setReason("test")
                .setPumps(Map.of("1", running >= 1 ? "on" : "off", "2", running >= 2 ? "on" : "off"))
                .setGateM3s(0)
                .setPowerKw(400.0 * running)
                .setAfrrKw(0)
                .setOnPlan(true);
    }
}
