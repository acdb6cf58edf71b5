package io.headroom.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.apache.avro.Schema;
import org.apache.avro.compiler.specific.SpecificCompiler;
import org.apache.avro.generic.GenericData;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Changes a schema as a later release might, generates its class as the build does, and runs an older program on it. */
class ReleasedConstructorsIT {
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @TempDir
    Path folder;

    /** A user's program, compiled against the records as they are now. It constructs two of them. */
    public static final class OlderProgram implements Supplier<String> {
        @Override
        public String get() {
            var pump = new PumpStatus("1", "high", null, true);
            return new Activation("polders", Instant.EPOCH, -1000.0) + " " + pump;
        }
    }

    /** Keeps to two released records. {@link PumpStatus} is on no topic, so it is only released as a part of the telemetry. */
    @BeforeEach
    void release() throws IOException {
        Files.write(
                folder.resolve("released.jsonl"),
                KnownSchemas.released().stream()
                        .filter(schema -> List.of("Activation", "Telemetry").contains(schema.getName()))
                        .map(Schema::toString)
                        .toList());
        for (Schema schema : List.of(Activation.getClassSchema(), Telemetry.getClassSchema())) {
            generate(schema);
        }
    }

    @Test
    void anOlderProgramRunsAfterFieldsAreAdded() throws Exception {
        generate(
                Activation.getClassSchema(),
                fields -> with(
                        fields,
                        new Schema.Field("priority", Schema.create(Schema.Type.INT), null, 3),
                        new Schema.Field("market", Market.getClassSchema(), null, "INTRADAY"),
                        new Schema.Field(
                                "notes", Schema.createArray(Schema.create(Schema.Type.STRING)), null, List.of("a")),
                        new Schema.Field(
                                "until",
                                Activation.getClassSchema().getField("time").schema(),
                                null,
                                60_000L)));
        generate(PumpStatus.getClassSchema(), fields -> {
            fields.add(1, new Schema.Field("speed", Schema.create(Schema.Type.DOUBLE), null, 0.5));
            return fields;
        });
        assertThatThrownBy(this::runOlderProgram).isInstanceOf(NoSuchMethodError.class);

        assertThat(addReleasedConstructors()).isEmpty();

        assertThat(runOlderProgram())
                .contains("\"polders\"", "-1000.0", "\"priority\": 3, \"market\": \"INTRADAY\", \"notes\": [\"a\"]")
                .contains("\"until\": \"1970-01-01T00:01:00Z\"")
                .contains("{\"id\": \"1\", \"speed\": 0.5, \"mode\": \"high\"");
    }

    @Test
    void aSecondRunChangesNothing() throws Exception {
        Path source = generate(
                Activation.getClassSchema(),
                fields -> with(fields, new Schema.Field("priority", Schema.create(Schema.Type.INT), null, 3)));
        addReleasedConstructors();
        String once = Files.readString(source);

        assertThat(addReleasedConstructors()).isEmpty();
        assertThat(source).hasContent(once).content().contains("FieldDefaults");
    }

    @Test
    void removingAReleasedFieldFailsTheBuild() throws Exception {
        generate(Activation.getClassSchema(), fields -> fields.subList(0, 2));

        assertThat(addReleasedConstructors()).contains("Activation has been released with the fields");
    }

    @Test
    void swappingFieldsOfOneTypeFailsTheBuild() throws Exception {
        generate(PumpStatus.getClassSchema(), fields -> {
            fields.add(1, fields.remove(0));
            return fields;
        });

        assertThat(addReleasedConstructors()).contains("PumpStatus cannot have constructors for both");
    }

    private static List<Schema.Field> with(List<Schema.Field> fields, Schema.Field... added) {
        return Stream.concat(fields.stream(), Stream.of(added)).toList();
    }

    /** Generates the record's class with changed fields, and returns its source file. */
    private Path generate(Schema record, UnaryOperator<List<Schema.Field>> change) throws IOException {
        List<Schema.Field> fields = new ArrayList<>();
        record.getFields().forEach(field -> fields.add(new Schema.Field(field, field.schema())));
        generate(Schema.createRecord(record.getName(), null, record.getNamespace(), false, change.apply(fields)));
        return folder.resolve(record.getFullName().replace('.', '/') + ".java");
    }

    private void generate(Schema record) throws IOException {
        var compiler = new SpecificCompiler(record);
        compiler.setStringType(GenericData.StringType.String);
        compiler.setCreateNullSafeAnnotations(true);
        compiler.compileToDestination(null, folder.toFile());
    }

    /** Runs the generator as the build does, and returns what it prints. It must print something only if it fails. */
    private String addReleasedConstructors() throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Dslf4j.internal.verbosity=ERROR",
                        "-cp",
                        CLASS_PATH,
                        "src/build/java/ReleasedConstructors.java",
                        folder.resolve("released.jsonl").toString(),
                        folder.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor() == 0).as(output).isEqualTo(output.isEmpty());
        return output;
    }

    /** Compiles the generated sources, and runs the program with those classes ahead of the module's own. */
    private String runOlderProgram() throws Exception {
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-cp", CLASS_PATH));
        try (Stream<Path> files = Files.walk(folder)) {
            files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();

        List<URL> urls = new ArrayList<>(List.of(folder.toUri().toURL()));
        for (String entry : CLASS_PATH.split(File.pathSeparator)) {
            urls.add(Path.of(entry).toUri().toURL());
        }
        try (var loader = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            var program = (Supplier<?>) loader.loadClass(OlderProgram.class.getName())
                    .getConstructor()
                    .newInstance();
            return program.get().toString();
        }
    }
}
