package io.headroom.backtest.markets;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.data.internal.export.BrpSchedule;
import io.headroom.data.internal.export.OwnerStatement;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Market;
import io.headroom.schemas.Order;
import io.headroom.schemas.OrderPoint;
import io.headroom.schemas.Position;
import io.headroom.schemas.Standing;
import io.headroom.schemas.internal.records.LedgerEntries;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.replay.ReplayResult;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SyntheticWetWeek;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Backtests of whole days of generated weather, through every market. */
class MarketDaysIT {

    @ParameterizedTest
    @CsvSource({"2024-03-31,92,23", "2024-10-27,100,25", "2026-03-29,92,92", "2025-10-26,100,100"})
    void shortAndLongDaysAreBoughtBidAndSettledInFull(LocalDate day, int quarters, int products) {
        FleetIndex fleet = TestFleets.read(TestFleets.smallPool());
        List<SpecificRecord> log = new ArrayList<>();
        ReplayResult replayResult = run(fleet, day, Strategy.ALL_MARKETS, false, log);

        assertThat(TestRecords.ofType(log, Order.class).stream()
                        .filter(order -> fleet.market().dayOf(order.getStart()).equals(day)))
                .hasSize(products);
        assertThat(replayResult.ledger()).hasSize(quarters).allMatch(entry -> entry.getStanding() == Standing.SETTLED);
        assertThat(replayResult.rejectedBidMessages()).isZero();
        assertThat(replayResult.stepsOutsideBand()).isZero();

        var brpSchedule = new BrpSchedule(fleet, day);
        TestRecords.ofType(log, Position.class).forEach(brpSchedule::add);
        var text = new StringBuilder();
        brpSchedule.write(text);
        assertThat(text.toString().lines().filter(row -> row.contains("s01")))
                .hasSize(quarters)
                .last()
                .asString()
                .contains("," + quarters + ",");
    }

    @Test
    void dayAheadCurvesFallWithThePriceInLotsAndWithinTheLimits() {
        FleetIndex fleet =
                TestFleets.read(TestFleets.smallPool(), "pools.p.trading={max_order_mw: 1.55, max_price_eur_mwh: 300}");
        List<SpecificRecord> log = new ArrayList<>();
        run(fleet, LocalDate.of(2025, 11, 4), Strategy.SPOT, false, log);
        List<Order> orders = TestRecords.ofType(log, Order.class).stream()
                .filter(order -> order.getStart().isAfter(Instant.parse("2025-11-04T23:00:00Z")))
                .toList();
        assertThat(orders)
                .isNotEmpty()
                .anyMatch(order -> order.getPoints().size() > 3)
                .allSatisfy(order -> {
                    assertThat(order.getTime()).isEqualTo("2025-11-04T10:45:00Z");
                    assertThat(order.getPoints())
                            .extracting(OrderPoint::getMw)
                            .isSorted()
                            .allMatch(mw -> mw <= 1.5 && BigDecimal.valueOf(mw).scale() == 1);
                    assertThat(order.getPoints())
                            .extracting(point -> -point.getEurMwh())
                            .isSorted()
                            .allMatch(price -> price >= -300);
                });
    }

    @Test
    void anIntradayMarketTakesOverMostOfTheDeviation() {
        FleetIndex fleet = TestFleets.read(TestFleets.smallPool());
        List<SpecificRecord> log = new ArrayList<>();
        ReplayResult without = run(fleet, LocalDate.of(2025, 11, 4), Strategy.SPOT, false, new ArrayList<>());
        ReplayResult with = run(fleet, LocalDate.of(2025, 11, 4), Strategy.SPOT, true, log);
        assertThat(without.mwh(entry -> Math.abs(entry.getIntradayWh()))).isZero();
        assertThat(with.mwh(entry -> Math.abs(entry.getDeviationWh())))
                .isLessThan(0.7 * without.mwh(entry -> Math.abs(entry.getDeviationWh())));
        assertThat(TestRecords.ofType(log, Order.class).stream().filter(order -> order.getMarket() == Market.INTRADAY))
                .isNotEmpty()
                .allSatisfy(order ->
                        assertThat(order.getTime()).isBefore(order.getStart().minusSeconds(300)));
    }

    @Test
    void assetsAddUpToTheirPoolAndOwnersToTheCent() {
        FleetIndex fleet = TestFleets.read(
                TestFleets.smallPool(), "assets.s01.owner==SUM(A1)", "assets.*.planning.surcharge_eur_mwh=3.33");
        List<SpecificRecord> log = new ArrayList<>();
        ReplayResult replayResult = run(fleet, LocalDate.of(2025, 11, 4), Strategy.ALL_MARKETS, true, log);
        List<LedgerEntry> entries = new ArrayList<>(TestRecords.ofType(log, LedgerEntry.class));
        assertThat(entries.stream()
                        .filter(entry -> entry.getAssetId() != null && entry.getStanding() == Standing.SETTLED)
                        .map(LedgerEntries::totalEur)
                        .reduce(BigDecimal.ZERO, BigDecimal::add))
                .isEqualByComparingTo(replayResult.costEur().negate());

        Collections.shuffle(entries, new Random(1));
        var ownerStatement = new OwnerStatement(fleet);
        entries.forEach(ownerStatement::add);
        var text = new StringBuilder();
        ownerStatement.write(text);
        List<String[]> rows =
                text.toString().lines().skip(1).map(row -> row.split(",")).toList();
        assertThat(rows).extracting(row -> row[1]).containsExactly("'=SUM(A1)", "north", "south", "");
        for (int column = 3; column < 11; column++) {
            int at = column;
            assertThat(rows.stream()
                            .limit(3)
                            .map(row -> new BigDecimal(row[at]))
                            .reduce(BigDecimal.ZERO, BigDecimal::add))
                    .isEqualByComparingTo(rows.get(3)[at]);
        }
        assertThat(new BigDecimal(rows.get(3)[10]).add(replayResult.costEur()).abs())
                .isLessThan(new BigDecimal("0.03"));
    }

    private static ReplayResult run(
            FleetIndex fleet, LocalDate day, Strategy strategy, boolean withIntraday, List<SpecificRecord> log) {
        long first = fleet.market().firstQuarterOf(day);
        long end = fleet.market().firstQuarterOf(day.plusDays(1));
        Map<String, Series> columns =
                new HashMap<>(SyntheticWetWeek.generate(1, first, end).columns());
        if (withIntraday) {
            columns.put(SeriesNames.INTRADAY, columns.get(SeriesNames.DAY_AHEAD));
        }
        return InMemoryReplay.run(
                fleet,
                strategy,
                Scenario.of(new SeriesSet("", columns), first, end, false),
                (now, records, plants) -> log.addAll(records));
    }
}
