package io.headroom.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.testing.ChildProcess;
import io.headroom.cli.testing.CliRun;
import io.headroom.engine.testing.LoopbackHttp;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@code headroom demo} as a separate process, with its embedded broker. */
class DemoIT {
    @Test
    void theDemoDeliversAnActivationStopsOnASignalAndLeavesItsTopicsReadable(@TempDir Path dir) throws Exception {
        Path data = dir.resolve("data");
        int port = Ports.findFree();
        try (var demo =
                ChildProcess.start(dir.resolve("log"), "demo", "--data-dir", data, "--port", port, "--kafka-port", 0)) {
            demo.awaitUntil(() -> demo.log().contains(" delivery ")
                    && demo.log().contains(" euros ")
                    && LoopbackHttp.isHealthy(port));
            assertThat(demo.log())
                    .contains("generated wet week", " price ", " trigger ", " bid ", " activation ", " commands ")
                    .containsPattern("delivered (1,0\\d\\d|9[89]\\d) of the 1,000 kW");
            String token = demo.log().replaceFirst("(?s).*#token=(\\w+).*", "$1");
            assertThat(LoopbackHttp.post(port, "/api/assets/polder-160/override", "{'minutes': 5}")
                            .status())
                    .isEqualTo(401);
            assertThat(LoopbackHttp.post(
                                    port,
                                    "/api/assets/polder-160/override",
                                    "{'minutes': 600}",
                                    LoopbackHttp.bearer(token))
                            .status())
                    .isEqualTo(200);
            demo.awaitUntil(() -> LoopbackHttp.get(port, "/api/assets/polder-160")
                    .json()
                    .get("why")
                    .asText()
                    .contains("overridden"));
            assertThat(CliRun.run("tail", "activations", "--data-dir", data, "--limit", 1)
                            .json()
                            .get("poolId")
                            .asText())
                    .isEqualTo("polders");

            demo.stop();
        }
        assertThat(CliRun.run("tail", "commands", "--data-dir", data).out().lines())
                .hasSizeGreaterThan(160);
    }
}
