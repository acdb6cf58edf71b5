package io.headroom.jobs.internal.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.testing.TestRecords;
import io.headroom.jobs.internal.ledger.LedgerStage;
import io.headroom.jobs.internal.market.ImbalanceStage;
import io.headroom.schemas.BalanceDelta;
import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.MeterData;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Receipt;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.settings.testing.PoolRig;
import io.headroom.settings.testing.TestFleets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.operators.ProcessOperator;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

/** Runs the router and the stage operator in Flink's test harness, without a cluster or a broker. */
class StageFunctionTest {
    private static final Instant START = PoolRig.START;
    private static final FleetIndex FLEET = TestFleets.read(TestFleets.smallPool());
    private static final Stage IMBALANCE = new ImbalanceStage(FLEET.market());
    private static final Stage LEDGER = new LedgerStage(FLEET, PoolRig.ALL_MARKETS);

    @Test
    void eachKeyGoesOnFromItsOwnStateInASnapshot() throws Exception {
        OperatorSubtaskState snapshot;
        try (var harness = harness(IMBALANCE, false)) {
            harness.open();
            process(harness, "one", upward(0, 300));
            snapshot = harness.snapshot(1, 1);
            process(harness, "one", upward(1, 900));
        }

        try (var restored = harness(IMBALANCE, false)) {
            restored.initializeState(snapshot);
            restored.open();
            process(restored, "one", upward(2, 100));
            process(restored, "other", upward(2, 100));

            assertThat(TestRecords.ofType(output(restored), ImbalancePrice.class))
                    .extracting(ImbalancePrice::getShortageEurMwh)
                    .containsExactly(300.0, 100.0);
        }
    }

    @Test
    void aRowThatTheStageRemovesLeavesFlinksState() throws Exception {
        try (var harness = harness(IMBALANCE, false)) {
            harness.open();
            process(harness, "one", upward(0, 300));
            List<String> before = storedNames(harness, "one");
            process(harness, "one", upward(120, 300));

            assertThat(before).hasSize(1);
            assertThat(storedNames(harness, "one")).hasSize(1).doesNotContainAnyElementsOf(before);
        }
    }

    @Test
    void aRecordThatTheHandlerRefusesIsADeadLetterAndChangesNoState() throws Exception {
        try (var harness = harness(LEDGER, false)) {
            harness.open();
            process(harness, PoolRig.POOL, new Tick(PoolRig.POOL, START, Phase.SETTLE, 0L, false));
            List<String> before = storedNames(harness, PoolRig.POOL);
            process(harness, PoolRig.POOL, new MeterData("s01", START.minus(Duration.ofDays(400)), START, 1L));

            assertThat(output(harness)).singleElement().isInstanceOfSatisfying(DeadLetter.class, letter -> {
                assertThat(letter.getReader()).isEqualTo("ledger");
                assertThat(letter.getReason()).contains("is not applied");
            });
            assertThat(storedNames(harness, PoolRig.POOL)).isNotEmpty().containsExactlyInAnyOrderElementsOf(before);
        }
    }

    @Test
    void aReplaySendsAReceiptForEachRecord() throws Exception {
        try (var harness = harness(IMBALANCE, true)) {
            harness.open();
            process(harness, "one", upward(0, 300));

            List<SpecificRecord> sent = output(harness);
            assertThat(sent)
                    .hasSize(2)
                    .last()
                    .isEqualTo(new Receipt(
                            "imbalance",
                            "one",
                            List.of(RawRecord.of(upward(0, 300)).digest()),
                            List.of(RawRecord.of(sent.get(0)).digest()),
                            0));
        }
    }

    @Test
    void theRouterSendsEachRecordToItsStagesAndRefusesOneThatCannotBeRouted() throws Exception {
        var router = new ProcessOperator<>(new RecordRouter(List.of(IMBALANCE, LEDGER)));
        try (var harness = new OneInputStreamOperatorTestHarness<>(router)) {
            harness.setup(KeyedRawRecord.TYPE.createSerializer(
                    harness.getExecutionConfig().getSerializerConfig()));
            harness.open();
            process(harness, "", upward(0, 300));
            process(harness, "", new MeterData("s01", START, START, 1L));
            process(harness, "", new MeterData("unknown", START, START, 1L));
            harness.processElement(
                    KeyedRawRecord.of(new RawRecord(Topic.PRICES.topicName(), 0, 7, null, new byte[] {1}), ""), 0);

            assertThat(harness.getSideOutput(RecordRouter.tagOf(IMBALANCE)))
                    .extracting(routed -> routed.getValue().stageKey)
                    .containsExactly(Stage.MARKET_KEY);
            assertThat(harness.getSideOutput(RecordRouter.tagOf(LEDGER)))
                    .extracting(routed -> routed.getValue().stageKey)
                    .containsExactly(PoolRig.POOL);
            assertThat(TestRecords.ofType(output(harness), DeadLetter.class))
                    .extracting(DeadLetter::getTopic, DeadLetter::getReader)
                    .containsExactly(
                            tuple(Topic.METER_DATA.topicName(), "stream-jobs"),
                            tuple(Topic.PRICES.topicName(), "stream-jobs"));
        }
    }

    private static OneInputStreamOperatorTestHarness<KeyedRawRecord, KeyedRawRecord> harness(
            Stage stage, boolean isReplay) throws Exception {
        return new KeyedOneInputStreamOperatorTestHarness<>(
                new KeyedProcessOperator<>(new StageFunction(stage, isReplay)),
                record -> record.stageKey,
                Types.STRING);
    }

    private static void process(
            OneInputStreamOperatorTestHarness<KeyedRawRecord, ?> harness, String key, SpecificRecord record)
            throws Exception {
        harness.processElement(KeyedRawRecord.of(RawRecord.of(record), key), 0);
    }

    private static List<SpecificRecord> output(OneInputStreamOperatorTestHarness<?, KeyedRawRecord> harness) {
        return harness.extractOutputValues().stream()
                .map(sent -> sent.toRawRecord().decode())
                .toList();
    }

    /** Reads the key's row names from the state as the release declared it, so that a changed declaration fails. */
    private static List<String> storedNames(OneInputStreamOperatorTestHarness<?, ?> harness, String key)
            throws Exception {
        harness.getOperator().setCurrentKey(key);
        List<String> names = new ArrayList<>();
        harness.getOperator()
                .getKeyedStateStore()
                .getMapState(new MapStateDescriptor<>(
                        "memory", Types.STRING, PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO))
                .keys()
                .forEach(names::add);
        return names;
    }

    private static BalanceDelta upward(int minute, double eurMwh) {
        Instant time = START.plusSeconds(60L * minute);
        return new BalanceDelta(time, time.plusSeconds(180), 50.0, 0.0, eurMwh, null, 50.0);
    }
}
