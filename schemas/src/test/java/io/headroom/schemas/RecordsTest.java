package io.headroom.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class RecordsTest {
    private static final Instant NOON = Instant.parse("2024-05-25T12:00:00Z");
    private static final Command COMMAND = new Command(
            "a:1",
            "a",
            1L,
            NOON,
            NOON.plusSeconds(900),
            "plan",
            Map.of("1", "high"),
            0.0,
            786.5,
            0.0,
            true,
            false,
            Map.of());

    @Test
    void aRecordComesBackAsItWent() {
        assertThat(Records.decode(Records.encode(COMMAND), Command.class)).isEqualTo(COMMAND);
    }

    @Test
    void moneyKeepsEveryDecimal() {
        var eur = new BigDecimal("-12345.00000001");
        var entry = new LedgerEntry(
                "p", null, NOON, 1, Standing.SETTLED, 0L, 0L, 0L, 0L, 0L, 0L, 0L, eur, eur, eur, eur, eur);
        assertThat(Records.decode(Records.encode(entry), LedgerEntry.class).getAfrrEur())
                .isEqualTo(eur);
    }

    @Test
    void refusalsNameTheCause() {
        byte[] unknown = Records.encode(COMMAND);
        unknown[5]++;
        assertThatThrownBy(() -> Records.decode(unknown, Command.class))
                .hasMessageContaining("unknown schema fingerprint");
        assertThatThrownBy(() -> Records.decode("{\"a\": 1, \"b\": 2}".getBytes(StandardCharsets.UTF_8), Command.class))
                .hasMessageContaining("single-object");
        assertThatThrownBy(() -> Records.decode(Records.encode(COMMAND), Activation.class))
                .hasMessage("expected Activation but found Command");
    }

    @Property(seed = "1", tries = 2_000)
    void damagedBytesGiveARecordOrARefusal(
            @ForAll @IntRange(max = 70) int place, @ForAll byte damage, @ForAll @IntRange(max = 20) int cut) {
        byte[] bytes = Records.encode(COMMAND);
        bytes[place % bytes.length] = damage;
        try {
            assertThat(Records.decode(Arrays.copyOf(bytes, bytes.length - cut), Command.class)
                            .getPumps())
                    .isNotNull();
        } catch (UnreadableRecordException refused) {
            assertThat(refused.getMessage()).isNotBlank();
        }
    }

    @Test
    void aBuilderWorksBeforeAnyOtherClassOfTheContractIsLoaded() throws Exception {
        List<URL> classPath = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            classPath.add(Path.of(entry).toUri().toURL());
        }
        try (var fresh = new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            Object program = fresh.loadClass(BuildsANestedRecord.class.getName())
                    .getConstructor()
                    .newInstance();

            assertThat(((Supplier<?>) program).get()).isEqualTo("high");
        }
    }

    /** A program that uses nothing but a builder, which copies the nested record. */
    public static final class BuildsANestedRecord implements Supplier<String> {
        @Override
        public String get() {
            Telemetry reading = Telemetry.newBuilder()
                    .setAssetId("a")
                    .setTime(Instant.EPOCH)
                    .setPumps(List.of(new PumpStatus("1", "high", null, true)))
                    .build();
            return Telemetry.newBuilder(reading).build().getPumps().get(0).getMode();
        }
    }

    @Test
    void everyPublicFieldIsDocumented() {
        for (Topic topic : Topic.values()) {
            Schema schema = SpecificData.getForClass(topic.recordType()).getSchema(topic.recordType());
            assertThat(schema.getDoc()).as(schema.getName()).isNotBlank();
            assertThat(schema.getFields())
                    .allSatisfy(field -> assertThat(field.doc())
                            .as(schema.getName() + "." + field.name())
                            .isNotBlank());
        }
    }

    /** To release a changed schema, add the line that this test prints to released.jsonl. Never change a line. */
    @Test
    void everySchemaIsOnRecordAndReadsAllThatWereReleased() {
        for (Class<? extends SpecificRecord> type : KnownSchemas.types()) {
            Schema current = SpecificData.getForClass(type).getSchema(type);
            List<Schema> released = KnownSchemas.released().stream()
                    .filter(schema -> schema.getFullName().equals(current.getFullName()))
                    .toList();
            assertThat(released)
                    .withFailMessage("released.jsonl lacks%n%s", current)
                    .contains(current);
            assertThat(released)
                    .allSatisfy(
                            written -> assertThat(SchemaCompatibility.checkReaderWriterCompatibility(current, written)
                                            .getResult()
                                            .getIncompatibilities())
                                    .isEmpty());
        }
    }

    @Test
    void theManualListsEveryTopicAsItIs() throws IOException {
        String manual = Files.readString(Path.of("..", "docs", "topics.md"));
        for (Topic topic : Topic.values()) {
            String retention =
                    topic.retention().map(kept -> kept.toDays() + " d").orElse("for ever");
            assertThat(manual)
                    .contains("| `%s` | %s | %s | %d | %s |"
                            .formatted(
                                    topic.topicName(),
                                    topic.recordType().getSimpleName(),
                                    topic.keyedBy(),
                                    topic.partitions(),
                                    retention));
        }
    }
}
