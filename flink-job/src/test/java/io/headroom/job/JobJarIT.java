package io.headroom.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.engine.testing.TestFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Checks that the jar for a Flink cluster holds what the job runs, and nothing else. */
class JobJarIT {
    /** Avro, Kafka's client, the parsers of settings and keys, the domain's mathematics, and their dependencies. */
    private static final List<String> LIBRARIES = List.of(
            "com/fasterxml/jackson/",
            "com/github/luben/zstd/",
            "net/jpountz/",
            "org/apache/avro/",
            "org/apache/commons/",
            "org/apache/flink/",
            "org/apache/kafka/",
            "org/bouncycastle/asn1/",
            "org/bouncycastle/util/",
            "org/hipparchus/",
            "org/intellij/lang/annotations/",
            "org/jetbrains/annotations/",
            "org/jspecify/",
            "org/snakeyaml/engine/",
            "org/xerial/snappy/");

    private static JarFile jar;

    @BeforeAll
    static void open() throws IOException {
        jar = new JarFile(
                TestFiles.inRepository("flink-job/target/headroom-job.jar").toFile());
    }

    @AfterAll
    static void close() throws IOException {
        jar.close();
    }

    @Test
    void namesItsMainClassAndKeepsTheKindsOfPlant() throws IOException {
        assertThat(jar.getManifest().getMainAttributes().getValue("Main-Class")).isEqualTo(FlinkJob.class.getName());
        assertThat(jar.getInputStream(jar.getEntry("META-INF/services/io.headroom.plant.PlantKind")))
                .asString(StandardCharsets.UTF_8)
                .contains("BoilerKind", "ReservoirKind");
    }

    @Test
    void holdsOnlyTheModulesThatTheJobRuns() {
        assertThat(classesUnder("io/headroom/").stream()
                        .map(name -> name.split("/")[2])
                        .distinct())
                .containsExactlyInAnyOrder("job", "jobs", "settings", "engine", "domain", "plant", "schemas");
    }

    @Test
    void holdsOnlyTheLibrariesThatTheJobRuns() {
        assertThat(classesUnder(""))
                .filteredOn(name -> !name.startsWith("io/headroom/") && !name.startsWith("META-INF/versions/"))
                .filteredOn(name -> LIBRARIES.stream().noneMatch(name::startsWith))
                .isEmpty();
        assertThat(classesUnder("org/apache/kafka/streams/")).isEmpty();
    }

    @Test
    void takesOnlyTheKafkaConnectorFromFlink() {
        assertThat(classesUnder("org/apache/flink/connector/kafka/")).isNotEmpty();
        // This one class of the connector is in a package without "kafka" in its name.
        assertThat(classesUnder("org/apache/flink/"))
                .filteredOn(name -> !name.contains("/kafka/"))
                .containsExactly(
                        "org/apache/flink/streaming/util/serialization/JSONKeyValueDeserializationSchema.class");
    }

    private static List<String> classesUnder(String folder) {
        return jar.stream()
                .map(JarEntry::getName)
                .filter(name -> name.startsWith(folder) && name.endsWith(".class"))
                .toList();
    }
}
