package io.headroom.worker.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.schemas.Activation;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Receipt;
import io.headroom.schemas.Records;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.settings.testing.TestFleets;
import io.headroom.worker.internal.dispatch.DispatchStage;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the dispatcher in the real Kafka Streams topology, without a broker. */
class StageProcessorTest {
    private static final String POOL = TestFleets.SMALL_POOL_ID;
    private static final Instant START = Instant.parse("2024-05-25T00:00:00Z");

    /** The test driver has one partition for each topic, and never connects to this address. */
    private static final KafkaConnection ONE_PARTITION = new KafkaConnection("127.0.0.1:1", Map.of(), 1, 1);

    /** The write time of a record that has waited on its topic. */
    private static final Instant LONG_AGO = START;

    /** The write time of a record that is never late, however slowly the test runs. */
    private static final Instant FRESH = Instant.parse("2200-01-01T00:00:00Z");

    private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
    private TopologyTestDriver driver;

    @TempDir
    Path stateDir;

    @AfterEach
    void closeDriver() {
        driver.close();
    }

    @Test
    void stateIsStoredUnderTheKeyAndARowIsDeletedWhenItsCauseIsGone() {
        start(true);
        send(tick(0), FRESH);
        send(new Activation(POOL, START.plusSeconds(1), -500.0), FRESH);

        KeyValueStore<String, byte[]> store = driver.getKeyValueStore("memory");
        assertThat(store.get(POOL + "\0Mark/capped")).isNotNull();
        assertThat(read(Topic.ALARMS, Alarm.class))
                .extracting(Alarm::getKind)
                .containsExactly(AlarmKind.SETPOINT_CAPPED);

        send(new Activation(POOL, START.plusSeconds(5), 0.0), FRESH);
        assertThat(store.get(POOL + "\0Mark/capped")).isNull();
    }

    @Test
    void aKeyGoesOnFromWhatTheStoreHolds() {
        start(true);
        var earlier = new Baseline(POOL, START, Long.MAX_VALUE / 2, 1.0, 0.0, null, Map.of(), List.of());
        driver.<String, byte[]>getKeyValueStore("memory").put(POOL + "\0Baseline/last", Records.encode(earlier));

        send(tick(1), FRESH);

        assertThat(read(Topic.BASELINES, Baseline.class))
                .extracting(Baseline::getSequence)
                .containsExactly(earlier.getSequence() + 1);
    }

    @Test
    void unreadableBytesBecomeADeadLetterAndTheNextRecordIsHandled() {
        start(true);
        input(Topic.ACTIVATIONS).pipeInput(POOL.getBytes(StandardCharsets.UTF_8), new byte[] {1, 2, 3});
        send(tick(0), FRESH);

        assertThat(read(Topic.DEAD_LETTERS, DeadLetter.class))
                .extracting(DeadLetter::getTopic, DeadLetter::getReader, DeadLetter::getValue)
                .containsExactly(
                        tuple(Topic.ACTIVATIONS.topicName(), "dispatcher", ByteBuffer.wrap(new byte[] {1, 2, 3})));
        assertThat(registry.get("headroom.dead.letters").counter().count()).isEqualTo(1);
        assertThat(read(Topic.BASELINES, Baseline.class)).hasSize(1);
    }

    @Test
    void aReplayHandlesEveryTickHoweverLongItHasWaitedAndSendsReceipts() {
        start(true);
        send(tick(0), LONG_AGO);
        send(tick(900), LONG_AGO);

        assertThat(read(Topic.BASELINES, Baseline.class))
                .extracting(Baseline::getTime)
                .containsExactly(START, START.plusSeconds(900));
        assertThat(read(Topic.RECEIPTS, Receipt.class))
                .flatExtracting(Receipt::getInputs)
                .containsExactly(
                        RawRecord.of(tick(0)).digest(), RawRecord.of(tick(900)).digest());
    }

    @Test
    void aLiveHostSkipsTheTicksOfABacklogAndSendsNoReceipts() {
        start(false);
        send(tick(0), LONG_AGO);
        send(tick(900), LONG_AGO);
        send(tick(1_800), FRESH);

        assertThat(read(Topic.BASELINES, Baseline.class))
                .extracting(Baseline::getTime)
                .containsExactly(START.plusSeconds(1_800));
        assertThat(read(Topic.RECEIPTS, Receipt.class)).isEmpty();
    }

    private void start(boolean isReplay) {
        var stage = new DispatchStage(TestFleets.read(TestFleets.smallPool()), Duration.ofMinutes(1));
        var settings = new Properties();
        settings.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
        driver = new TopologyTestDriver(
                OptimizerWorker.topology(stage, ONE_PARTITION, isReplay, new StageMetrics(stage.name(), registry)),
                settings);
    }

    private static Tick tick(int seconds) {
        return new Tick(POOL, START.plusSeconds(seconds), Phase.DISPATCH, 0L, true);
    }

    private void send(SpecificRecord record, Instant writtenAt) {
        RawRecord raw = RawRecord.of(record);
        input(Topic.of(record)).pipeInput(raw.key(), raw.value(), writtenAt);
    }

    private TestInputTopic<byte[], byte[]> input(Topic topic) {
        return driver.createInputTopic(topic.topicName(), new ByteArraySerializer(), new ByteArraySerializer());
    }

    private <T extends SpecificRecord> List<T> read(Topic topic, Class<T> type) {
        return driver
                .createOutputTopic(topic.topicName(), new ByteArrayDeserializer(), new ByteArrayDeserializer())
                .readValuesToList()
                .stream()
                .map(bytes -> Records.decode(bytes, type))
                .toList();
    }
}
