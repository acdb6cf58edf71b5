package io.headroom.cli.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.headroom.cli.Main;
import io.headroom.engine.testing.TestFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The headroom command, or another Java program, running as a child process with its output in a log file. */
public record ChildProcess(Process process, Path logFile) implements AutoCloseable {
    public static ChildProcess start(Path logFile, Object... args) throws IOException {
        return startJava(logFile, Map.of(), System.getProperty("java.class.path"), Main.class.getName(), args);
    }

    /** Starts any main class. */
    public static ChildProcess startJava(
            Path logFile, Map<String, String> environment, String classPath, String mainClass, Object... args)
            throws IOException {
        Stream<String> java = Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx800m",
                "-Dheadroom.home=" + TestFiles.inRepository(""),
                "-cp",
                classPath,
                mainClass);
        var builder = new ProcessBuilder(
                Stream.concat(java, Arrays.stream(args).map(Object::toString)).toList());
        builder.environment().putAll(environment);
        return new ChildProcess(
                builder.redirectErrorStream(true)
                        .redirectOutput(ProcessBuilder.Redirect.appendTo(logFile.toFile()))
                        .start(),
                logFile);
    }

    public String log() throws IOException {
        return new String(Files.readAllBytes(logFile), StandardCharsets.UTF_8);
    }

    /** Waits for the condition, and fails at once if the process ends before the condition holds. */
    public void awaitUntil(Callable<Boolean> condition) throws IOException {
        await().atMost(Duration.ofMinutes(4)).until(() -> !process.isAlive() || condition.call());
        assertThat(process.isAlive()).as(log()).isTrue();
    }

    /** Asks the process to stop, as Ctrl-C does, and asserts that it stops cleanly. */
    public void stop() throws IOException, InterruptedException {
        process.destroy();
        assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
        assertThat(log()).endsWith("Stopped.\n").doesNotContain("ERROR", "Exception");
        assertThat(process.exitValue()).isZero();
    }

    /** Kills the process, as {@code kill -9} does. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
