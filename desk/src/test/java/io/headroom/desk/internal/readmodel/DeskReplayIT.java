package io.headroom.desk.internal.readmodel;

import static io.headroom.desk.testing.DeskFixture.POOL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.backtest.testing.PipelineRig;
import io.headroom.desk.internal.view.RunningQuarter;
import io.headroom.desk.internal.view.TradingView;
import io.headroom.desk.testing.DeskFixture;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.internal.records.LedgerEntries;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.world.SyntheticWetWeek;
import io.headroom.simulator.testing.TestScenarios;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Feeds the read model with days of a replay, without Kafka. */
class DeskReplayIT {
    private static final FleetIndex FLEET = TestFleets.read(TestFleets.smallPool());

    @Test
    void theLastProjectionOfAQuarterHourIsWhatTheLedgerBooks() {
        DeskFixture desk = DeskFixture.of(FLEET);
        Map<Instant, RunningQuarter> projections = new HashMap<>();
        Map<Instant, LedgerEntry> ledger = new TreeMap<>();
        InMemoryReplay.run(FLEET, Strategy.ALL_MARKETS, TestScenarios.wetHours(24), (now, records, plants) -> {
            desk.update(records);
            RunningQuarter running = RunningQuarter.of(desk.readModel, List.of(POOL), now);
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
        assertThat(TradingView.of(desk.readModel, PipelineRig.ALL_MARKETS, List.of(POOL), day)
                        .cashEur()
                        .get("total"))
                .isEqualByComparingTo(ledger.values().stream()
                        .filter(entry -> FLEET.market().dayOf(entry.getStart()).equals(day))
                        .map(LedgerEntries::totalEur)
                        .reduce(BigDecimal.ZERO, BigDecimal::add));
    }

    @Test
    void theNumberOfSlotsStopsGrowing() {
        DeskFixture desk = DeskFixture.of(FLEET);
        List<Integer> slots = new ArrayList<>();
        InMemoryReplay.run(FLEET, Strategy.SPOT, TestScenarios.wetHours(14 * 24), (now, records, plants) -> {
            desk.update(records);
            slots.add(desk.readModel.slotsInUse());
        });
        assertThat(slots.get(slots.size() - 1)).isLessThan((int) (1.02 * slots.get(slots.size() / 2)));
    }
}
