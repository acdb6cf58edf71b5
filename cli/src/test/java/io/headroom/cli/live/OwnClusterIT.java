package io.headroom.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.headroom.backtest.testing.PipelineRig;
import io.headroom.cli.Main;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.testing.ChildProcess;
import io.headroom.cli.testing.CliRun;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.kafka.TopicAdmin;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.testing.LoopbackHttp;
import io.headroom.scada.testing.TestCertificate;
import io.headroom.schemas.Activation;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.settings.testing.TestFleets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the roles in separate processes, against a broker that requires TLS and a login. */
class OwnClusterIT {
    private static final String PASSWORD = "se\"cr\\et; ü";

    @TempDir
    Path dir;

    private final int kafkaPort = Ports.findFree();

    @Test
    void rolesStartAloneFollowTheFleetAndServeTheirMetrics() throws Exception {
        Path fleet = Files.copy(TestFleets.smallPool(), dir.resolve("fleet.yaml"));
        TestCertificate testCertificate = TestCertificate.create("broker", dir);
        int workerPort = Ports.findFree();
        int restPort = Ports.findFree();
        Path rest = config("rest", PASSWORD, 3, "desk: {port: 0}\nmonitor: {port: " + restPort + "}");
        KafkaConnection kafka = RunConfig.read(rest).kafka();
        try (var broker = new EmbeddedBroker(dir.resolve("cluster"), kafka, secured(testCertificate));
                var worker = ChildProcess.startJava(
                        dir.resolve("worker.log"),
                        Map.of("HEADROOM_LOG_FORMAT", "json", "HEADROOM_LOG", "info"),
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "run",
                        config("worker", PASSWORD, 3, "monitor: {port: " + workerPort + "}"),
                        "--role",
                        "worker");
                var others = ChildProcess.start(dir.resolve("rest.log"), "run", rest, "--role", "jobs,clock,desk")) {
            // The topics must exist before the run that expects other partitions can be refused.
            assertThat(TopicAdmin.prepare(kafka)).isEmpty();
            assertThat(CliRun.run("run", config("wrong", "guess", 3, ""), "--role", "clock")
                            .err())
                    .contains("Authentication failed")
                    .doesNotContain("guess");
            assertThat(CliRun.run("run", config("split", PASSWORD, 5, ""), "--role", "clock")
                            .refusal())
                    .contains("has 3 partitions, and needs 5");
            others.awaitUntil(() -> LoopbackHttp.isHealthy(restPort));
            worker.awaitUntil(() -> LoopbackHttp.isHealthy(workerPort));

            String text = Files.readString(fleet);
            Files.writeString(fleet, text + "        - [s13, north, deep]\n");
            others.awaitUntil(() -> metrics(restPort).contains("headroom_fleet_refused 1.0"));
            assertThat(others.log()).containsPattern("not in force: .*fleet.yaml:\\d+.*deep");
            Files.writeString(fleet, text + "        - [s13, north, 2.4]\n");
            others.awaitUntil(() ->
                    others.log().contains("now has 13 assets") && worker.log().contains("now has 13 assets"));

            KafkaClients.sendAndWait(kafka, RunIT.planningInputs("s13"));
            others.awaitUntil(
                    () -> CliRun.run("tail", "commands", "--config", rest).out().contains("s13"));
            KafkaClients.sendAndWait(
                    kafka, List.of(RawRecord.of(new Activation(PipelineRig.POOL, Instant.now(), 0.0))));
            worker.awaitUntil(() -> metrics(workerPort).contains("headroom_reaction_seconds_count 1"));
            others.awaitUntil(() -> metrics(restPort).contains("headroom_lag_records{group=\"headroom-planner\"}"));
            assertThat(metrics(workerPort))
                    .contains("headroom_solve_seconds_bucket", "headroom_role_up{role=\"worker\"} 1.0");
            assertThat(metrics(restPort)).contains("headroom_fleet_refused 0.0", "headroom_clock_age_seconds");
            assertThat(CliRun.run("verify", "plan", rest, "--asset", "s13").out())
                    .contains("comes out the same");

            String log = worker.log();
            assertThat(log).doesNotContain("et; ");
            assertThat(log.substring(0, log.lastIndexOf('\n')).lines())
                    .allSatisfy(
                            line -> assertThat(new ObjectMapper().readTree(line).has("log.level"))
                                    .isTrue());
        }
    }

    private Path config(String name, String password, int partitions, String more) throws IOException {
        Files.writeString(dir.resolve(name + ".password"), password);
        return Files.writeString(dir.resolve(name + ".yaml"), """
            fleet: fleet.yaml
            data_dir: %1$s
            kafka:
              bootstrap_servers: 127.0.0.1:%2$d
              tls: {trust_file: broker.crt, certificate_file: broker.crt, key_file: broker.key}
              sasl: {mechanism: plain, user: headroom, password_file: %1$s.password}
              partitions: {assets: %3$d, pools: 1}
            %4$s
            """.formatted(name, kafkaPort, partitions, more));
    }

    /** Broker settings that require TLS, a login and a client certificate. The broker trusts its own certificate. */
    private Map<String, String> secured(TestCertificate testCertificate) throws IOException {
        int controller = Ports.findFree();
        String certificate = Files.readString(testCertificate.certificateFile());
        return Map.ofEntries(
                Map.entry(
                        "listeners",
                        "SASL_SSL://127.0.0.1:%d,INSIDE://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d"
                                .formatted(kafkaPort, Ports.findFree(), controller)),
                Map.entry("controller.quorum.voters", "1@127.0.0.1:" + controller),
                Map.entry("listener.security.protocol.map", "SASL_SSL:SASL_SSL,INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT"),
                Map.entry("inter.broker.listener.name", "INSIDE"),
                Map.entry("sasl.enabled.mechanisms", "PLAIN"),
                Map.entry(
                        "listener.name.sasl_ssl.plain.sasl.jaas.config",
                        "org.apache.kafka.common.security.plain.PlainLoginModule required user_headroom='se\"cr\\\\et; ü';"),
                Map.entry("listener.name.sasl_ssl.ssl.client.auth", "required"),
                Map.entry("ssl.keystore.type", "PEM"),
                Map.entry("ssl.keystore.certificate.chain", certificate),
                Map.entry("ssl.keystore.key", Files.readString(testCertificate.keyFile())),
                Map.entry("ssl.truststore.type", "PEM"),
                Map.entry("ssl.truststore.certificates", certificate));
    }

    private static String metrics(int port) {
        return LoopbackHttp.get(port, "/metrics").body();
    }
}
