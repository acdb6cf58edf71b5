package io.headroom.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.cli.internal.stack.HostedPipeline;
import io.headroom.cli.testing.TestBroker;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Command;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Order;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.replay.ReplayResult;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.testing.TestScenarios;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LockStepIT {
    @Test
    void aReplayThroughKafkaGivesTheBacktestsCommandsAndLedger(@TempDir Path dir) {
        FleetIndex fleet = TestFleets.read(TestFleets.smallPool());
        // Eight hours include the next day's auction and its result.
        Scenario scenario = TestScenarios.wetHours(8);
        MarketPolicy marketPolicy = scenario.policy(Strategy.ALL_MARKETS);
        List<SpecificRecord> direct = new ArrayList<>();
        List<SpecificRecord> streamed = new ArrayList<>();
        ReplayResult expected = InMemoryReplay.run(
                fleet, Strategy.ALL_MARKETS, scenario, (now, records, plants) -> direct.addAll(records));

        try (var broker = TestBroker.start(dir);
                var pipeline = new HostedPipeline(fleet, marketPolicy, broker.kafka(), dir, () -> {});
                var bus = pipeline.openBus()) {
            assertThat(Replay.run(
                            fleet, marketPolicy, scenario, bus, (now, records, plants) -> streamed.addAll(records)))
                    .isEqualTo(expected);
        }

        assertThat(expected.afrrDeliveredMwh()).isPositive();
        for (Class<? extends SpecificRecord> type :
                List.of(Command.class, LedgerEntry.class, Order.class, BidMessage.class)) {
            assertThat(TestRecords.ofType(streamed, type))
                    .as(type.getSimpleName())
                    .isNotEmpty()
                    .hasSameSizeAs(TestRecords.ofType(direct, type));
            assertThat(Set.copyOf(TestRecords.ofType(streamed, type)))
                    .as(type.getSimpleName())
                    .isEqualTo(Set.copyOf(TestRecords.ofType(direct, type)));
        }
    }
}
