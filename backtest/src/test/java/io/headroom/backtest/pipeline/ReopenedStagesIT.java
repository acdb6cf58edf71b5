package io.headroom.backtest.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.engine.internal.bus.StageTestDriver;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Command;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.testing.TestScenarios;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A host may open a handler again at any time. So a whole replay must send the same records if every handler is
 * reopened from its stored bytes after every record, as it does in a backtest, which stores nothing.
 */
class ReopenedStagesIT {
    private static final ObjectMapper JSON = new ObjectMapper();

    @ParameterizedTest
    @EnumSource(Mode.class)
    void aPoolInAllMarketsSendsWhatItsBacktestSends(Mode mode) throws IOException {
        assertSameRecords(
                mode, TestFleets.read(TestFleets.smallPool()), Strategy.ALL_MARKETS, TestScenarios.wetHours(14));
    }

    @ParameterizedTest
    @ValueSource(strings = {"dairy-boiler", "polder-canal", "three-lakes"})
    void everyKindOfPlantSendsWhatItsBacktestSends(String fleetName) throws IOException {
        FleetIndex fleet = TestFleets.read(TestFleets.shipped(fleetName));
        assertSameRecords(Mode.REOPENED, fleet, Strategy.ALL_MARKETS, TestScenarios.wetHours(4));
    }

    private static void assertSameRecords(Mode mode, FleetIndex fleet, Strategy strategy, Scenario scenario)
            throws IOException {
        List<SpecificRecord> expected = new ArrayList<>();
        InMemoryReplay.run(fleet, strategy, scenario, (now, records, plants) -> expected.addAll(records));

        MarketPolicy policy = scenario.policy(strategy);
        List<SpecificRecord> sent = new ArrayList<>();
        Replay.run(
                fleet,
                policy,
                scenario,
                new StageTestDriver(mode, InMemoryReplay.stages(fleet, policy)),
                (now, records, plants) -> sent.addAll(records));

        assertThat(TestRecords.ofType(expected, Command.class)).isNotEmpty();
        for (int i = 0; i < Math.min(sent.size(), expected.size()); i++) {
            assertThat(toJson(sent.get(i))).as("record %d", i).isEqualTo(toJson(expected.get(i)));
        }
        assertThat(sent).hasSameSizeAs(expected);
    }

    /** Avro's own equals throws on an optional timestamp, and its text depends on the order of a map. */
    private static JsonNode toJson(SpecificRecord record) throws IOException {
        return JSON.readTree(record.toString());
    }
}
