package io.headroom.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.testing.ChildProcess;
import io.headroom.cli.testing.CliRun;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.testing.LoopbackHttp;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.Market;
import io.headroom.schemas.Prices;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Telemetry;
import io.headroom.settings.testing.TestFleets;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@code headroom run} as a separate process, on the real clock. */
class RunIT {
    @Test
    void aLiveRunSteersOnTheRealClockAndKeepsItsStateOverARestart(@TempDir Path dir) throws Exception {
        int port = Ports.findFree();
        int kafkaPort = Ports.findFree();
        KafkaConnection kafka = KafkaConnection.at("127.0.0.1:" + kafkaPort);
        Files.writeString(dir.resolve("token"), "operator-token-0123456789\n");
        Path config = Files.writeString(
                dir.resolve("live.yaml"), """
            fleet: %s
            kafka: {port: %d}
            desk: {port: %d, users: [{name: night shift, role: operator, token_file: token}]}
            """.formatted(TestFleets.smallPool().toAbsolutePath(), kafkaPort, port));

        try (var run = ChildProcess.start(dir.resolve("first.log"), "run", config)) {
            run.awaitUntil(() -> LoopbackHttp.isHealthy(port));
            KafkaClients.sendAndWait(kafka, planningInputs("s01"));
            run.awaitUntil(() -> steering(port, "s01").equals("plan"));
            assertThat(LoopbackHttp.get(port, "/api/status")
                            .json()
                            .get("replayed")
                            .asBoolean())
                    .isFalse();
            assertThat(LoopbackHttp.post(
                                    port,
                                    "/api/assets/s01/override",
                                    "{'minutes': 30, 'pumps': {'2': 'on'}}",
                                    LoopbackHttp.bearer("operator-token-0123456789"))
                            .status())
                    .isEqualTo(200);
            run.awaitUntil(() -> steering(port, "s01").equals("override")
                    && !checkpoints(dir).isEmpty());
            assertThat(CliRun.run("run", config, "--role", "broker").refusal()).contains("another Headroom process");
            run.stop();
        }
        List<Integer> before = checkpoints(dir);
        try (var run = ChildProcess.start(dir.resolve("second.log"), "run", config)) {
            run.awaitUntil(() -> LoopbackHttp.isHealthy(port));
            KafkaClients.sendAndWait(kafka, List.of(reading("s02")));
            run.awaitUntil(() ->
                    steering(port, "s02").equals("plan") && !checkpoints(dir).equals(before));
            assertThat(steering(port, "s01")).isEqualTo("override");
            // A job that had not restored its checkpoint would number its checkpoints from one again.
            assertThat(checkpoints(dir))
                    .allMatch(number -> number >= Collections.max(before))
                    .doesNotHaveDuplicates();
            assertThat(LoopbackHttp.get(port, "/api/audit")
                            .json()
                            .at("/entries/0/by")
                            .asText())
                    .isEqualTo("night shift");
            run.stop();
        }
    }

    /** The prices, forecast and reading that the pipeline needs to plan the asset now. */
    static List<RawRecord> planningInputs(String assetId) {
        Instant start = Quarters.start(Quarters.of(Instant.now()));
        return List.of(
                RawRecord.of(new Prices(Market.DAY_AHEAD, start, start, Collections.nCopies(96, 50.0))),
                RawRecord.of(new Forecast(
                        SeriesNames.RUNOFF,
                        ForecastSource.USER,
                        start,
                        start,
                        Collections.nCopies(96, 0.1),
                        List.of())),
                reading(assetId));
    }

    private static List<Integer> checkpoints(Path dir) {
        try (Stream<Path> files =
                Files.find(dir.resolve("headroom-data/flink"), 4, (file, about) -> file.endsWith("_metadata"))) {
            return files.map(file -> Integer.parseInt(
                            file.getParent().getFileName().toString().substring("chk-".length())))
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException replacedMeanwhile) {
            return checkpoints(dir);
        }
    }

    private static String steering(int port, String assetId) {
        return LoopbackHttp.get(port, "/api/assets/" + assetId)
                .json()
                .at("/asset/steered_by")
                .asText();
    }

    private static RawRecord reading(String assetId) {
        return RawRecord.of(Telemetry.newBuilder()
                .setAssetId(assetId)
                .setTime(Instant.now())
                .setLevelM(0.0)
                .setPumps(List.of(new PumpStatus("1", "off", null, true), new PumpStatus("2", "off", null, true)))
                .build());
    }
}
