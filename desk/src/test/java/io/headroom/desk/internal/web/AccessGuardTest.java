package io.headroom.desk.internal.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.headroom.desk.testing.DeskFixture;
import io.headroom.desk.testing.TestDeskServer;
import io.headroom.engine.testing.LoopbackHttp;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Checks who may read and act, against the real server. */
class AccessGuardTest {
    private static final String OPERATOR = "Bearer " + TestDeskServer.OPERATOR_TOKEN;

    private final DeskFixture desk = DeskFixture.smallPool();

    @Test
    void everyWriteNeedsAnOperatorOnTheDesksOwnSite() {
        try (var server = new TestDeskServer(desk, true)) {
            assertThat(server.paths("post")).hasSize(9).allSatisfy(path -> {
                assertThat(postStatus(server, path)).isEqualTo(401);
                assertThat(postStatus(server, path, LoopbackHttp.bearer("not-a-token")))
                        .isEqualTo(401);
                assertThat(postStatus(server, path, LoopbackHttp.bearer(TestDeskServer.VIEWER_TOKEN)))
                        .isEqualTo(403);
                assertThat(postStatus(server, path, "Authorization", OPERATOR, "Origin", "https://other.example"))
                        .isEqualTo(403);
                assertThat(postStatus(server, path, "Authorization", OPERATOR, "Sec-Fetch-Site", "cross-site"))
                        .isEqualTo(403);
            });
            assertThat(desk.committed()).isEmpty();
            assertThat(postStatus(
                            server, "/api/fleet/resume", "Authorization", OPERATOR, "Sec-Fetch-Site", "same-origin"))
                    .isEqualTo(200);
        }
    }

    @Test
    void aReadThatIsForwardedOrNamesAnotherHostNeedsAToken() throws IOException {
        try (var server = new TestDeskServer(desk, true);
                var socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            assertThat(server.get("/api/assets").status()).isEqualTo(200);
            assertThat(server.get("/api/assets", "X-Forwarded-For", "192.0.2.1").status())
                    .isEqualTo(401);

            // Java's HTTP client does not let a caller set the Host header.
            socket.getOutputStream()
                    .write("GET /api/assets HTTP/1.1\r\nHost: rebound.example\r\nConnection: close\r\n\r\n"
                            .getBytes(StandardCharsets.UTF_8));
            assertThat(new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                    .startsWith("HTTP/1.1 401");
        }
    }

    @Test
    void withReadsClosedOnlyTheHealthCheckNeedsNoToken() {
        try (var server = new TestDeskServer(desk, false)) {
            assertThat(server.get("/").status()).isEqualTo(401);
            assertThat(server.paths("get"))
                    .filteredOn(path -> server.get(path).status() != 401)
                    .containsExactly("/health");
            assertThat(server.get("/health").status()).isEqualTo(200);
            assertThat(server.get("/api/assets", LoopbackHttp.bearer(TestDeskServer.VIEWER_TOKEN))
                            .status())
                    .isEqualTo(200);
        }
    }

    @Test
    void settingsForAnAddressOtherThanLoopbackCloseReadsAndNeedAUser() throws IOException {
        InetAddress anyAddress = InetAddress.getByName("0.0.0.0");

        assertThat(new DeskSettings("desk", anyAddress, 0, TestDeskServer.USERS, true, Duration.ZERO).readsAreOpen())
                .isFalse();
        assertThatThrownBy(() -> new DeskSettings("desk", anyAddress, 0, List.of(), true, Duration.ZERO))
                .hasMessageContaining("needs a user with a token");
    }

    private static int postStatus(TestDeskServer server, String path, String... headers) {
        return LoopbackHttp.post(server.port(), path, "{}", headers).status();
    }
}
