package io.headroom.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.headroom.cli.Main;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.testing.Cli;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The demo as its own process, with the broker that it embeds. */
class DemoIT {
    @Test
    void itDeliversAnActivationStopsOnASignalAndLeavesItsTopicsReadable(@TempDir Path dir) throws Exception {
        Path data = dir.resolve("data");
        Path log = dir.resolve("log");
        int port = Ports.free();
        Process demo = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx800m",
                        "-Dheadroom.home=..",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "demo",
                        "--data-dir",
                        data.toString(),
                        "--port",
                        Integer.toString(port),
                        "--kafka-port",
                        "0")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            await().atMost(Duration.ofMinutes(4))
                    .until(() -> !demo.isAlive()
                            || (Files.readString(log).contains(" delivery ")
                                    && Files.readString(log).contains(" euros ")));
            assertThat(Files.readString(log))
                    .contains("generated wet week", " price ", " trigger ", " bid ", " activation ", " commands ")
                    .containsPattern("delivered (1,0\\d\\d|9[89]\\d) of the 1,000 kW");
            var health = HttpClient.newHttpClient()
                    .send(
                            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/health"))
                                    .build(),
                            HttpResponse.BodyHandlers.ofString());
            assertThat(health.statusCode()).isEqualTo(200);
            assertThat(Cli.run("tail", "activations", "--data-dir", data, "--limit", 1)
                            .json()
                            .get("poolId")
                            .asText())
                    .isEqualTo("polders");

            demo.destroy();
            assertThat(demo.waitFor(2, TimeUnit.MINUTES)).isTrue();
            assertThat(demo.exitValue()).isZero();
            assertThat(Files.readString(log)).endsWith("Stopped.\n").doesNotContain("ERROR", "Exception");
        } finally {
            demo.destroyForcibly();
        }
        assertThat(Cli.run("tail", "commands", "--data-dir", data).out().lines())
                .hasSizeGreaterThan(160);
    }
}
