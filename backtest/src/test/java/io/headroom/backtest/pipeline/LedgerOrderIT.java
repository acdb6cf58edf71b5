package io.headroom.backtest.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.backtest.testing.PipelineRig;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.engine.internal.bus.StageTestDriver;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.testing.TestRecords;
import io.headroom.jobs.internal.ledger.LedgerStage;
import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.testing.TestScenarios;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.specific.SpecificRecord;

/**
 * After a restart, Flink reads each partition in order but the partitions in any order. The ledger must not depend on
 * that.
 */
class LedgerOrderIT {
    private static final FleetIndex FLEET = TestFleets.read(TestFleets.smallPool());
    private static final Scenario SCENARIO = TestScenarios.wetHours(5);
    private static final Stage LEDGER = new LedgerStage(FLEET, SCENARIO.policy(Strategy.ALL_MARKETS));
    private static final List<SpecificRecord> LOG = new ArrayList<>();

    private record Timed(SpecificRecord record, double readAtMin) {}

    static {
        InMemoryReplay.run(FLEET, Strategy.ALL_MARKETS, SCENARIO, (now, records, plants) -> LOG.addAll(records));
    }

    @Property(seed = "1", tries = 40)
    void theLastRevisionsDoNotDependOnWhichTopicIsAhead(@ForAll long seed) {
        var random = new Random(seed);
        Map<String, Double> behindMin = new HashMap<>();
        List<Timed> inputs = new ArrayList<>();
        double minute = 0;
        for (SpecificRecord record : LOG) {
            minute = record instanceof Tick tick ? tick.getTime().getEpochSecond() / 60.0 : minute;
            Topic topic = Topic.of(record);
            if (LEDGER.inputs().contains(topic)) {
                String partition = topic + "/" + topic.keyOf(record).hashCode() % topic.partitions();
                inputs.add(new Timed(
                        record, minute + behindMin.computeIfAbsent(partition, unused -> 300 * random.nextDouble())));
            }
        }
        inputs.sort(Comparator.comparingDouble(Timed::readAtMin));
        inputs.add(new Timed(new Tick(PipelineRig.POOL, SCENARIO.end(), Phase.SETTLE, 0L, true), 0));

        assertThat(lastRevisions(LOG).values()).anyMatch(entry -> entry.getAfrrDeliveredWh() > 0);
        for (Mode mode : Mode.values()) {
            List<SpecificRecord> sent = new StageTestDriver(mode, List.of(LEDGER))
                    .exchange(inputs.stream().map(Timed::record).toList());
            assertThat(TestRecords.ofType(sent, DeadLetter.class)).isEmpty();
            assertThat(lastRevisions(sent)).as("%s", mode).isEqualTo(lastRevisions(LOG));
        }
    }

    private static Map<String, LedgerEntry> lastRevisions(List<SpecificRecord> records) {
        return TestRecords.ofType(records, LedgerEntry.class).stream()
                .collect(Collectors.toMap(
                        Topic.LEDGER::keyOf,
                        entry -> LedgerEntry.newBuilder(entry).setRevision(0).build(),
                        (older, newer) -> newer,
                        TreeMap::new));
    }
}
