package io.headroom.desk.internal.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.backtest.internal.run.Backtests;
import io.headroom.backtest.testing.Rig;
import io.headroom.desk.internal.view.AssetView;
import io.headroom.desk.internal.view.PoolView;
import io.headroom.desk.internal.view.RunningQuarter;
import io.headroom.desk.internal.view.TradingView;
import io.headroom.domain.internal.fleet.LiveRoster;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Ack;
import io.headroom.schemas.AckStatus;
import io.headroom.schemas.Command;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Market;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Position;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Standing;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Trade;
import io.headroom.schemas.internal.records.Entries;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.world.WetWeek;
import io.headroom.simulator.testing.TestScenarios;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

/** Checks the read model and the views, without Kafka. */
class BoardTest {
    private static final Roster ROSTER = TestFleets.read(TestFleets.smallPool());
    private static final Policy POLICY = Rig.ALL_MARKETS;

    @Test
    void theLastProjectionOfAQuarterHourIsWhatTheLedgerBooks() {
        Board board = board();
        Map<Instant, RunningQuarter> projections = new HashMap<>();
        Map<Instant, LedgerEntry> ledger = new TreeMap<>();
        Backtests.run(ROSTER, Strategy.ALL_MARKETS, TestScenarios.wetHours(24), (now, records, plants) -> {
            records.forEach(record -> take(board, record));
            RunningQuarter running = RunningQuarter.of(board, List.of(Rig.POOL), now);
            projections.put(running.start(), running);
            TestRecords.ofType(records, LedgerEntry.class).stream()
                    .filter(entry -> entry.getAssetId() == null)
                    .forEach(entry -> ledger.put(entry.getStart(), entry));
        });
        assertThat(ledger.values())
                .hasSize(96)
                .anyMatch(entry -> entry.getAfrrUpWh() + entry.getAfrrDownWh() > 50_000)
                .allSatisfy(entry -> {
                    RunningQuarter last = projections.get(entry.getStart());
                    assertThat(last.positionMwh() * 1e6).isCloseTo(entry.getDayAheadWh(), within(1.0));
                    assertThat(last.afrrMwh() * 1e6)
                            .isCloseTo(entry.getAfrrUpWh() - entry.getAfrrDownWh(), within(1_000.0));
                    // The projection assumes full power for a pump that starts in the last minute, hence the tolerance.
                    assertThat(last.deviationMwh() * 1e6).isCloseTo(entry.getDeviationWh(), within(10_000.0));
                });
        LocalDate day = ROSTER.market().dayOf(WetWeek.START);
        assertThat(TradingView.of(board, POLICY, List.of(Rig.POOL), day)
                        .cashEur()
                        .get("total"))
                .isEqualByComparingTo(ledger.values().stream()
                        .filter(entry -> ROSTER.market().dayOf(entry.getStart()).equals(day))
                        .map(Entries::totalEur)
                        .reduce(BigDecimal.ZERO, BigDecimal::add));
    }

    @Test
    void aDeviationIsPricedOnItsOwnSideAgainstDayAhead() {
        Rig rig = Rig.direct();
        Board board = board();
        take(board, new Prices(Market.DAY_AHEAD, Rig.START, Rig.START, List.of(50.0)));
        take(board, new Tick(Rig.POOL, Rig.START.plusSeconds(300), Phase.DETECT, 1L, true));
        take(
                board,
                new ImbalancePrice(Rig.START, Rig.START, Standing.ESTIMATED, 2, 250.0, -20.0, null, null, null, 1.0));
        take(
                board,
                new Position(
                        Rig.POOL,
                        Rig.START,
                        1,
                        List.of(new Trade(
                                "f", Rig.START, Market.DAY_AHEAD, 50.0, Map.of("s01", 100_000L, "s02", 70_000L)))));
        take(board, reading(-20, 600.0, 1_000_000));
        take(board, reading(300, 900.0, 1_053_333));

        RunningQuarter running = RunningQuarter.of(board, rig.roster.poolIds(), board.now());

        // The asset has used 50 kWh, with 150 kWh to come. The others have no reading, so they count at their position.
        assertThat(running.unmetered()).isEqualTo(11);
        assertThat(running.deviationMwh()).isCloseTo(-0.1, within(1e-6));
        assertThat(running.imbalanceEur()).isCloseTo(-25, within(1e-3));
        assertThat(running.atRiskEur()).isCloseTo(20, within(1e-3));
    }

    @Test
    void memoryStopsGrowing() {
        Board board = board();
        List<Integer> slots = new ArrayList<>();
        Backtests.run(ROSTER, Strategy.SPOT, TestScenarios.wetHours(14 * 24), (now, records, plants) -> {
            records.forEach(record -> take(board, record));
            slots.add(board.slotsInUse());
        });
        assertThat(slots.get(slots.size() - 1)).isLessThan((int) (1.02 * slots.get(slots.size() / 2)));
    }

    @Property(seed = "6", tries = 5)
    void orderAndRepeatsOfRecordsDoNotMatter(@ForAll long seed) {
        Rig rig = Rig.direct().withBid();
        rig.setpoint(8, -1_000);
        List<SpecificRecord> records = new ArrayList<>(rig.log);
        records.add(new Tick(Rig.POOL, rig.now().plusSeconds(8), Phase.DETECT, 1L, true));
        Board inOrder = board();
        records.forEach(record -> take(inOrder, record));
        records.addAll(List.copyOf(records));
        Collections.shuffle(records, new Random(seed));
        Board shuffled = board();
        records.forEach(record -> take(shuffled, record));

        assertThat(PoolView.of(shuffled, ROSTER.pool(Rig.POOL)))
                .isEqualTo(PoolView.of(inOrder, ROSTER.pool(Rig.POOL)))
                .extracting(PoolView::setpointKw)
                .isEqualTo(-1_000.0);
        assertThat(AssetView.of(shuffled, ROSTER.asset("s01"))).isEqualTo(AssetView.of(inOrder, ROSTER.asset("s01")));
    }

    @Test
    void aCommandThatTheBridgeOverrulesIsNotShownAsFollowed() {
        Rig rig = Rig.direct();
        Board board = board();
        take(board, new Tick(Rig.POOL, Rig.START, Phase.DETECT, 1L, true));
        rig.at(0).forEach(record -> take(board, record));
        Command command = rig.commands().get("s01");
        assertThat(AssetView.of(board, ROSTER.asset("s01")).why()).startsWith("Its pumps stand still");
        take(
                board,
                new Ack(
                        command.getId(),
                        "s01",
                        command.getSequence(),
                        Rig.START,
                        AckStatus.REFUSED,
                        "the level is at the high limit"));
        AssetView view = AssetView.of(board, ROSTER.asset("s01"));
        assertThat(view.why()).isEqualTo("It does not follow its command, because the level is at the high limit.");
        assertThat(view.asset().pumpsRunning()).isNaN();
    }

    @Test
    void aReadingFromTheFutureHidesNoTrueOne() {
        Board board = board();
        take(board, new Tick(Rig.POOL, Rig.START, Phase.DETECT, 1L, true));
        take(board, reading(1_000_000, 1.0, 0));
        assertThat(AssetView.of(board, ROSTER.asset("s01")).asset().stale()).isTrue();
        take(board, reading(0, 2.0, 0));
        assertThat(AssetView.of(board, ROSTER.asset("s01")).asset().powerKw()).isEqualTo(2);
    }

    private static Telemetry reading(int second, double powerKw, long meterWh) {
        return Telemetry.newBuilder()
                .setAssetId("s01")
                .setTime(Rig.START.plusSeconds(second))
                .setLevelM(0.0)
                .setPowerKw(powerKw)
                .setMeterWh(meterWh)
                .build();
    }

    private static Board board() {
        return new Board(LiveRoster.fixed(ROSTER), InstantSource.fixed(Rig.START));
    }

    private static void take(Board board, SpecificRecord record) {
        board.take(record, 0, Rig.START, (key, bytes) -> {});
    }
}
