package io.headroom.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.headroom.cli.internal.stack.Ports;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the example kind of plant from its own jar, with the launcher of the archive, as a user would. */
class ExampleKindIT {
    private static final Path JAR = Shell.HOME.resolve("examples/ice-bank/target/ice-bank.jar");
    private static Path top;

    @TempDir
    Path dir;

    @BeforeAll
    static void unpack(@TempDir Path folder) throws Exception {
        String name = "headroom-" + System.getProperty("headroom.version");
        Shell.run(folder, "tar", "-xzf", Shell.HOME.resolve("dist/target/" + name + ".tar.gz"));
        top = folder.resolve(name);
    }

    @Test
    void theJarUsesOnlyThePublicInterface() {
        var out = new StringWriter();
        ToolProvider.findFirst("jdeps")
                .orElseThrow()
                .run(new PrintWriter(out), new PrintWriter(out), "-verbose:package", JAR.toString());

        assertThat(Arrays.stream(out.toString().split("\\s+")).filter(word -> word.startsWith("io.headroom")))
                .containsOnly("io.headroom.plant");
    }

    @Test
    void aBacktestKeepsTheBandAndBuysCheaperThanLocalControl() throws Exception {
        JsonNode local = backtest("level-control");
        JsonNode planned = backtest("spot");

        assertThat(planned.required("commands").asInt()).isGreaterThan(250);
        assertThat(planned.required("worst_breach_kwh").asDouble()).isZero();
        assertThat(planned.required("alarms")).isEmpty();
        assertThat(eurMwh(planned)).isLessThan(0.95 * eurMwh(local));
        assertThat(dir.resolve("report.html")).content().contains("Ice stock, kWh");
    }

    @Test
    void theDemoSteersItThroughKafkaAndFlink() throws Exception {
        JsonNode result = headroom("demo", "--hours=2", "--speed=max", "--port=0", "--kafka-port=" + Ports.findFree());

        assertThat(result.required("commands").asInt()).isGreaterThanOrEqualTo(8);
        assertThat(result.required("dead_letters").asInt()).isZero();
        assertThat(result.required("worst_breach_kwh").asDouble()).isZero();
    }

    /** Three days on which power is cheap at night. */
    private JsonNode backtest(String strategy) throws Exception {
        Instant start = Instant.parse("2025-06-30T22:00:00Z");
        Stream<String> rows = IntStream.range(0, 72)
                .mapToObj(hour -> start.plusSeconds(3600L * hour) + "," + (hour % 24 < 6 ? 30 : 110) + ",18");
        Path series = Files.write(
                dir.resolve("series.csv"),
                Stream.concat(Stream.of("time,day_ahead_eur_mwh,air_temp_c"), rows)
                        .toList());
        return headroom(
                "backtest",
                "--series=" + series,
                "--foresight=perfect",
                "--strategy=" + strategy,
                "--report=report.html");
    }

    private JsonNode headroom(String command, String... options) throws Exception {
        Stream<Object> start =
                Stream.of(top.resolve("headroom"), command, top.resolve("examples/ice-bank/fleet.yaml"), "--json");
        return new ObjectMapper()
                .readTree(Shell.runWith(
                        Map.of("HEADROOM_PLUGINS", JAR.toString()),
                        dir,
                        Stream.concat(start, Stream.of(options)).toArray()));
    }

    private static double eurMwh(JsonNode run) {
        return run.required("cost_eur").asDouble() / run.required("energy_mwh").asDouble();
    }
}
