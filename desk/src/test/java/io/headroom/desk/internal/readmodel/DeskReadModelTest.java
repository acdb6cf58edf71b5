package io.headroom.desk.internal.readmodel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.backtest.testing.PipelineRig;
import io.headroom.desk.internal.view.AssetView;
import io.headroom.desk.internal.view.PoolView;
import io.headroom.desk.internal.view.RunningQuarter;
import io.headroom.desk.internal.view.TradingView;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.domain.internal.fleet.MarketPolicy;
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
import io.headroom.schemas.internal.records.LedgerEntries;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.world.SyntheticWetWeek;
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
class DeskReadModelTest {
    private static final FleetIndex FLEET = TestFleets.read(TestFleets.smallPool());
    private static final MarketPolicy POLICY = PipelineRig.ALL_MARKETS;

    @Test
    void theLastProjectionOfAQuarterHourIsWhatTheLedgerBooks() {
        DeskReadModel deskReadModel = emptyModel();
        Map<Instant, RunningQuarter> projections = new HashMap<>();
        Map<Instant, LedgerEntry> ledger = new TreeMap<>();
        InMemoryReplay.run(FLEET, Strategy.ALL_MARKETS, TestScenarios.wetHours(24), (now, records, plants) -> {
            records.forEach(record -> update(deskReadModel, record));
            RunningQuarter running = RunningQuarter.of(deskReadModel, List.of(PipelineRig.POOL), now);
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
        LocalDate day = FLEET.market().dayOf(SyntheticWetWeek.START);
        assertThat(TradingView.of(deskReadModel, POLICY, List.of(PipelineRig.POOL), day)
                        .cashEur()
                        .get("total"))
                .isEqualByComparingTo(ledger.values().stream()
                        .filter(entry -> FLEET.market().dayOf(entry.getStart()).equals(day))
                        .map(LedgerEntries::totalEur)
                        .reduce(BigDecimal.ZERO, BigDecimal::add));
    }

    @Test
    void aDeviationIsPricedOnItsOwnSideAgainstDayAhead() {
        PipelineRig rig = PipelineRig.inMemory();
        DeskReadModel deskReadModel = emptyModel();
        update(deskReadModel, new Prices(Market.DAY_AHEAD, PipelineRig.START, PipelineRig.START, List.of(50.0)));
        update(deskReadModel, new Tick(PipelineRig.POOL, PipelineRig.START.plusSeconds(300), Phase.DETECT, 1L, true));
        update(
                deskReadModel,
                new ImbalancePrice(
                        PipelineRig.START,
                        PipelineRig.START,
                        Standing.ESTIMATED,
                        2,
                        250.0,
                        -20.0,
                        null,
                        null,
                        null,
                        1.0));
        update(
                deskReadModel,
                new Position(
                        PipelineRig.POOL,
                        PipelineRig.START,
                        1,
                        List.of(new Trade(
                                "f",
                                PipelineRig.START,
                                Market.DAY_AHEAD,
                                50.0,
                                Map.of("s01", 100_000L, "s02", 70_000L)))));
        update(deskReadModel, reading(-20, 600.0, 1_000_000));
        update(deskReadModel, reading(300, 900.0, 1_053_333));

        RunningQuarter running = RunningQuarter.of(deskReadModel, rig.fleet.poolIds(), deskReadModel.now());

        // The asset has used 50 kWh, with 150 kWh to come. The others have no reading, so they count at their position.
        assertThat(running.unmetered()).isEqualTo(11);
        assertThat(running.deviationMwh()).isCloseTo(-0.1, within(1e-6));
        assertThat(running.imbalanceEur()).isCloseTo(-25, within(1e-3));
        assertThat(running.atRiskEur()).isCloseTo(20, within(1e-3));
    }

    @Test
    void memoryStopsGrowing() {
        DeskReadModel deskReadModel = emptyModel();
        List<Integer> slots = new ArrayList<>();
        InMemoryReplay.run(FLEET, Strategy.SPOT, TestScenarios.wetHours(14 * 24), (now, records, plants) -> {
            records.forEach(record -> update(deskReadModel, record));
            slots.add(deskReadModel.slotsInUse());
        });
        assertThat(slots.get(slots.size() - 1)).isLessThan((int) (1.02 * slots.get(slots.size() / 2)));
    }

    @Property(seed = "6", tries = 5)
    void orderAndRepeatsOfRecordsDoNotMatter(@ForAll long seed) {
        PipelineRig rig = PipelineRig.inMemory().advanceToFirstBid();
        rig.sendSetpoint(8, -1_000);
        List<SpecificRecord> records = new ArrayList<>(rig.log);
        records.add(new Tick(PipelineRig.POOL, rig.now().plusSeconds(8), Phase.DETECT, 1L, true));
        DeskReadModel inOrder = emptyModel();
        records.forEach(record -> update(inOrder, record));
        records.addAll(List.copyOf(records));
        Collections.shuffle(records, new Random(seed));
        DeskReadModel shuffled = emptyModel();
        records.forEach(record -> update(shuffled, record));

        assertThat(PoolView.of(shuffled, FLEET.pool(PipelineRig.POOL)))
                .isEqualTo(PoolView.of(inOrder, FLEET.pool(PipelineRig.POOL)))
                .extracting(PoolView::setpointKw)
                .isEqualTo(-1_000.0);
        assertThat(AssetView.of(shuffled, FLEET.asset("s01"))).isEqualTo(AssetView.of(inOrder, FLEET.asset("s01")));
    }

    @Test
    void aCommandThatTheBridgeOverrulesIsNotShownAsFollowed() {
        PipelineRig rig = PipelineRig.inMemory();
        DeskReadModel deskReadModel = emptyModel();
        update(deskReadModel, new Tick(PipelineRig.POOL, PipelineRig.START, Phase.DETECT, 1L, true));
        rig.advanceTo(0).forEach(record -> update(deskReadModel, record));
        Command command = rig.commands().get("s01");
        assertThat(AssetView.of(deskReadModel, FLEET.asset("s01")).why()).startsWith("Its pumps stand still");
        update(
                deskReadModel,
                new Ack(
                        command.getId(),
                        "s01",
                        command.getSequence(),
                        PipelineRig.START,
                        AckStatus.REFUSED,
                        "the level is at the high limit"));
        AssetView view = AssetView.of(deskReadModel, FLEET.asset("s01"));
        assertThat(view.why()).isEqualTo("It does not follow its command, because the level is at the high limit.");
        assertThat(view.asset().pumpsRunning()).isNaN();
    }

    @Test
    void aReadingFromTheFutureHidesNoTrueOne() {
        DeskReadModel deskReadModel = emptyModel();
        update(deskReadModel, new Tick(PipelineRig.POOL, PipelineRig.START, Phase.DETECT, 1L, true));
        update(deskReadModel, reading(1_000_000, 1.0, 0));
        assertThat(AssetView.of(deskReadModel, FLEET.asset("s01")).asset().stale())
                .isTrue();
        update(deskReadModel, reading(0, 2.0, 0));
        assertThat(AssetView.of(deskReadModel, FLEET.asset("s01")).asset().powerKw())
                .isEqualTo(2);
    }

    private static Telemetry reading(int second, double powerKw, long meterWh) {
        return Telemetry.newBuilder()
                .setAssetId("s01")
                .setTime(PipelineRig.START.plusSeconds(second))
                .setLevelM(0.0)
                .setPowerKw(powerKw)
                .setMeterWh(meterWh)
                .build();
    }

    private static DeskReadModel emptyModel() {
        return new DeskReadModel(FleetSource.fixed(FLEET), InstantSource.fixed(PipelineRig.START));
    }

    private static void update(DeskReadModel deskReadModel, SpecificRecord record) {
        deskReadModel.update(record, 0, PipelineRig.START, (key, bytes) -> {});
    }
}
