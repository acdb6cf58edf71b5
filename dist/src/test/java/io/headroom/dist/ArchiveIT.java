package io.headroom.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.headroom.cli.internal.stack.Ports;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveIT {
    private static final String VERSION = System.getProperty("headroom.version");
    private static Path top;

    @TempDir
    Path elsewhere;

    @BeforeAll
    static void unpack(@TempDir Path dir) throws Exception {
        Path folder = Files.createDirectory(dir.toRealPath().resolve("with space"));
        Shell.run(folder, "tar", "-xzf", Shell.HOME.resolve("dist/target/headroom-" + VERSION + ".tar.gz"));
        top = folder.resolve("headroom-" + VERSION);
    }

    @Test
    void runsTheDemoFromAnotherFolder() throws Exception {
        JsonNode result = new ObjectMapper()
                .readTree(Shell.run(
                        elsewhere,
                        top.resolve("headroom"),
                        "demo",
                        top.resolve("fleets/ijmuiden.yaml"),
                        "--hours=1",
                        "--speed=max",
                        "--json",
                        "--port=0",
                        "--kafka-port=" + Ports.findFree()));

        assertThat(result.required("commands").asInt()).isPositive();
        assertThat(result.required("dead_letters").asInt()).isZero();
        assertThat(top.resolve("cli")).doesNotExist();
    }

    @Test
    void holdsTheManualTheChartAndTheJob() throws Exception {
        assertThat(List.of("README.md", "docs/deploying.md", "examples/live.yaml"))
                .allSatisfy(name -> assertThat(top.resolve(name)).isNotEmptyFile());
        assertThat(top.resolve("helm/headroom/Chart.yaml")).content().contains("appVersion: " + VERSION);
        try (var job = new JarFile(top.resolve("flink/headroom-job.jar").toFile())) {
            assertThat(job.getEntry("io/headroom/job/FlinkJob.class")).isNotNull();
        }
    }

    @Test
    void keepsTheClassPathOfTheBuild() throws Exception {
        List<String> arguments = javaArguments("", "check");
        List<Path> jars = paths(arguments.get(arguments.indexOf("-cp") + 1));

        assertThat(jars).doesNotHaveDuplicates().allMatch(Files::isRegularFile);
        assertThat(jars.subList(1, jars.size()))
                .isEqualTo(paths(Files.readString(Shell.HOME.resolve("cli/target/classpath.txt"))).stream()
                        .map(jar -> top.resolve("lib").resolve(jar.getFileName()))
                        .toList());
    }

    @Test
    void sizesTheHeapByCommandUnlessTold() throws Exception {
        assertThat(javaArguments("", "demo")).contains("-Xmx800m");
        assertThat(javaArguments("", "run")).contains("-Xmx2g", "-XX:+UseG1GC");
        assertThat(javaArguments("-Xmx3g", "run")).containsSubsequence("-Xmx2g", "-Xmx3g");
    }

    private List<String> javaArguments(String options, String command) throws Exception {
        Path java = Files.createDirectories(elsewhere.resolve("bin")).resolve("java");
        Files.writeString(java, "#!/bin/sh\nprintf '%s\\n' \"$@\"\n").toFile().setExecutable(true);
        var variables = Map.of("JAVA_HOME", elsewhere.toString(), "HEADROOM_JAVA_OPTS", options);
        return Shell.runWith(variables, elsewhere, top.resolve("headroom"), command)
                .lines()
                .toList();
    }

    private static List<Path> paths(String classPath) {
        return Arrays.stream(classPath.split(":")).map(Path::of).toList();
    }
}
