package io.headroom.backtest.forecasts;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Command;
import io.headroom.schemas.Order;
import io.headroom.schemas.Plan;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SyntheticWetWeek;
import io.headroom.simulator.testing.TestScenarios;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

/**
 * Checks that a backtest cannot see the future. Each test changes the later values of a series, and finds the first
 * record that differs: it must not be sent before the change could have been known.
 */
class NoLookAheadIT {
    /** The generated run starts at 06:00 local time, so this is the next midnight. */
    private static final long MIDNIGHT = TestScenarios.FIRST_QUARTER + 18 * Quarters.PER_HOUR;

    private static final FleetIndex POOL = TestFleets.read(TestFleets.smallPool());
    private static final SeriesSet DATA = SyntheticWetWeek.generate(
            1, TestScenarios.FIRST_QUARTER - 70 * Quarters.PER_DAY, MIDNIGHT + Quarters.PER_DAY);
    private static final List<Sent> UNCHANGED = sent(DATA, false);

    private record Sent(Instant time, SpecificRecord record) {}

    @Test
    void tomorrowsPricesCountOnlyFromTheirPublication() {
        assertThat(firstDifference(UNCHANGED, sent(changed(MIDNIGHT, SeriesNames.DAY_AHEAD), false)))
                .isEqualTo(POOL.market().dayAheadPublication(LocalDate.of(2025, 11, 4)));
    }

    @Test
    void imbalanceAndAfrrPricesCountOnlyFromTheirOwnQuarterHour() {
        SeriesSet other = changed(
                MIDNIGHT, SeriesNames.SHORTAGE, SeriesNames.SURPLUS, SeriesNames.AFRR_UP, SeriesNames.AFRR_DOWN);
        assertThat(firstDifference(UNCHANGED, sent(other, false))).isAfterOrEqualTo(Quarters.start(MIDNIGHT));
    }

    @Test
    void inflowCountsOnlyOnceAForecastReachesIt() {
        // Forecasts are issued every six hours and reach 54 hours ahead, so the one of 12:00 UTC is the first to cover
        // the change.
        Instant issued = Instant.parse("2025-11-03T12:00:00Z");
        assertThat(firstDifference(
                        UNCHANGED,
                        sent(changed(Quarters.of(issued) + 50 * Quarters.PER_HOUR, SeriesNames.RUNOFF), false)))
                .isEqualTo(issued);
    }

    @Test
    void perfectForesightDoesLookAhead() {
        assertThat(firstDifference(sent(DATA, true), sent(changed(MIDNIGHT, SeriesNames.DAY_AHEAD), true)))
                .isEqualTo(Quarters.start(TestScenarios.FIRST_QUARTER));
    }

    private static SeriesSet changed(long from, String... names) {
        Map<String, Series> columns = new HashMap<>(DATA.columns());
        for (String name : names) {
            Series series = DATA.get(name);
            columns.put(
                    name,
                    Series.of(
                            series.firstQuarter(),
                            series.endQuarter(),
                            quarter -> series.at(quarter) * (quarter < from ? 1 : 2)));
        }
        return new SeriesSet("changed", columns);
    }

    private static List<Sent> sent(SeriesSet data, boolean perfectForesight) {
        List<Sent> sent = new ArrayList<>();
        InMemoryReplay.run(
                POOL,
                Strategy.ALL_MARKETS,
                Scenario.of(data, TestScenarios.FIRST_QUARTER, MIDNIGHT + 8, perfectForesight),
                (now, records, plants) -> records.forEach(record -> sent.add(new Sent(now, record))));
        assertThat(sent)
                .map(each -> (Object) each.record().getClass())
                .contains(Command.class, Order.class, BidMessage.class, Plan.class);
        return sent;
    }

    private static Instant firstDifference(List<Sent> one, List<Sent> other) {
        int index = Arrays.mismatch(one.toArray(), other.toArray());
        assertThat(index).as("the change has an effect at all").isNotNegative();
        return Collections.min(List.of(one.get(index).time(), other.get(index).time()));
    }
}
