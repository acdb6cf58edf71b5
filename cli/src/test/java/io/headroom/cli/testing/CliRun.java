package io.headroom.cli.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.headroom.cli.internal.command.HeadroomCommand;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;

/** The exit code and the output of one headroom command, run inside the JVM of the test. */
public record CliRun(int exitCode, String out, String err) {

    public static CliRun run(Object... args) {
        var out = new StringWriter();
        var err = new StringWriter();
        int code = HeadroomCommand.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
        return new CliRun(code, out.toString(), err.toString());
    }

    public JsonNode json() {
        assertThat(exitCode).as(err).isZero();
        try {
            return new ObjectMapper().readTree(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Asserts that the command refused its input with a single line on standard error, and returns that line. */
    public String refusal() {
        assertThat(exitCode).as(err).isEqualTo(2);
        assertThat(out).isEmpty();
        assertThat(err.lines()).hasSize(1);
        return err;
    }
}
