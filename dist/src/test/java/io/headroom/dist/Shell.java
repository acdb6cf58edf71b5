package io.headroom.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs other programs. */
final class Shell {
    static final Path HOME = Path.of(System.getProperty("headroom.home"));
    static final Path RESOURCES = HOME.resolve("dist/src/test/resources");

    private Shell() {}

    static boolean isOnPath(String program) {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }

    /** The standard output of a command that must succeed. */
    static String run(Path dir, Object... command) throws Exception {
        return runWith(Map.of(), dir, command);
    }

    static String runWith(Map<String, String> variables, Path dir, Object... command) throws Exception {
        Path out = Files.createTempFile(dir, "out", ".txt");
        Path err = Files.createTempFile(dir, "err", ".txt");
        var builder = new ProcessBuilder(
                        Arrays.stream(command).map(Object::toString).toList())
                .directory(dir.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().putAll(variables);
        Process process = builder.start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES) && process.exitValue() == 0)
                    .as("%s%n%s%s", builder.command(), Files.readString(out), Files.readString(err))
                    .isTrue();
            return Files.readString(out);
        } finally {
            process.destroyForcibly();
        }
    }
}
