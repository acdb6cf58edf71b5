package io.headroom.desk.internal.readmodel;

import static io.headroom.desk.testing.DeskFixture.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.desk.testing.DeskFixture;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.Records;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Topic;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the desk's topology in Kafka's test driver. */
class ReadModelUpdaterTest {
    private static final Telemetry READING =
            DeskFixture.reading("s01", 0).setLevelM(0.05).build();
    private static final byte[] UNREADABLE = {1, 2, 3};

    private final DeskFixture desk = DeskFixture.smallPool();
    private TopologyTestDriver driver;

    @BeforeEach
    void start(@TempDir Path stateDir) {
        var settings = new Properties();
        settings.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
        driver = new TopologyTestDriver(ReadModelUpdater.topology(desk.readModel), settings, START);
    }

    @AfterEach
    void stop() {
        driver.close();
    }

    @Test
    void theStoredSlotsKeepTheirReleasedKeysAndRestoreTheView() {
        send(Topic.TELEMETRY, Records.encode(READING));
        assertThat(desk.view("s01").asset().gaugeValue()).isEqualTo(0.05);

        Map<String, byte[]> stored = storedSlots();
        assertThat(stored).containsOnlyKeys("READINGS/s01", "PAST_READINGS/s01/" + Quarters.of(START) % 98);
        DeskFixture restarted = DeskFixture.smallPool();
        stored.forEach(restarted.readModel::restore);
        assertThat(restarted.view("s01")).isEqualTo(desk.view("s01"));
    }

    @Test
    void anUnreadableRecordBecomesADeadLetterOnlyIfNoStageReadsItsTopic() {
        send(Topic.TELEMETRY, UNREADABLE);
        assertThat(deadLetters()).isEmpty();

        send(Topic.ALARMS, UNREADABLE);
        assertThat(deadLetters()).extracting(DeadLetter::getTopic).containsExactly(Topic.ALARMS.topicName());
    }

    @Test
    void aRecordAboutAnUnknownAssetIsSkipped() {
        send(Topic.TELEMETRY, Records.encode(DeskFixture.reading("unknown", 0).build()));

        assertThat(storedSlots()).isEmpty();
        assertThat(deadLetters()).isEmpty();
    }

    private void send(Topic topic, byte[] value) {
        driver.createInputTopic(topic.topicName(), new ByteArraySerializer(), new ByteArraySerializer())
                .pipeInput("s01".getBytes(StandardCharsets.UTF_8), value);
    }

    private List<DeadLetter> deadLetters() {
        return driver
                .createOutputTopic(
                        Topic.DEAD_LETTERS.topicName(), new ByteArrayDeserializer(), new ByteArrayDeserializer())
                .readValuesToList()
                .stream()
                .map(bytes -> Records.decode(bytes, DeadLetter.class))
                .toList();
    }

    private Map<String, byte[]> storedSlots() {
        Map<String, byte[]> slots = new TreeMap<>();
        KeyValueStore<String, byte[]> store = driver.getKeyValueStore("board");
        try (var rows = store.all()) {
            rows.forEachRemaining(row -> slots.put(row.key, row.value));
        }
        return slots;
    }
}
