package io.headroom.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.cli.testing.CliRun;
import io.headroom.settings.testing.TestFleets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunConfigTest {
    @TempDir
    Path dir;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        desk: {host: 0.0.0.0}                                                          | needs a user with a token
        desk: {open_reads: false}                                                      | needs a user with a token
        desk: {users: [{name: a, role: operator, token_env: HEADROOM_NO_SUCH_TOKEN}]}  | token_env names a variable that is not set
        desk: {users: [{name: a, role: operator, token: in-the-file-0123456789}]}      | token
        desk: {users: [{name: a, role: operator, token_file: short}]}                  | 16 or more
        desk: {users: [{name: a, role: admin, token_file: long}]}                      | admin
        desk: {users: [{name: a, role: viewer, token_file: long}, {name: b, role: operator, token_file: long}]} | same token
        desk: {port: 70000}                                                            | port
        kafka: {bootstrap_servers: kafka}                                              | kafka-1:9092
        kafka: {bootstrap_servers: "kafka:1", port: 2}                                 | not both
        kafka: {tls: true}                                                             | tls needs bootstrap_servers
            kafka: {bootstrap_servers: "k:1", tls: {trust_file: long}}                     | trust_file is not a certificate
            kafka: {bootstrap_servers: "k:1", sasl: {mechanism: plain, user: a, password_file: long}} | in the clear
            kafka: {bootstrap_servers: "k:1", sasl: {mechanism: gssapi, user: a, password_file: long}} | gssapi
            kafka: {bootstrap_servers: "k:1", sasl: {mechanism: scram-sha-512, user: a}}   | password_env or password_file
            kafka: {partitions: {assets: 0}}                                               | assets
            monitor: {host: 127.0.0.1}                                                     | port is missing
            strategy: greedy                                                               | greedy
        """)
    void aBadSettingIsRefusedByLineBeforeAnythingStarts(String line, String cause) throws IOException {
        Files.writeString(dir.resolve("short"), "secret\n");
        Files.writeString(dir.resolve("long"), "secret-0123456789abcdef\n");
        Path config = Files.writeString(
                dir.resolve("live.yaml"), "fleet: " + TestFleets.smallPool().toAbsolutePath() + "\n" + line);
        assertThat(CliRun.run("run", config).refusal())
                .contains("live.yaml:2", cause)
                .doesNotContain("secret", "0123456789");
        assertThat(dir.resolve("headroom-data")).doesNotExist();
    }
}
