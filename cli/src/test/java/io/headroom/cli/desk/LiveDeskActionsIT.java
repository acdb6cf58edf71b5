package io.headroom.cli.desk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.desk.internal.Desk;
import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.engine.testing.LoopbackHttp;
import io.headroom.schemas.Audit;
import io.headroom.schemas.AuditAction;
import io.headroom.schemas.Command;
import io.headroom.schemas.Topic;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks that the desk's actions reach the plants through a real broker and pipeline. */
class LiveDeskActionsIT {
    @TempDir
    static Path dir;

    private static LiveDeskStack stack;

    @BeforeAll
    static void start() {
        stack = new LiveDeskStack(dir);
    }

    @AfterAll
    static void stop() {
        stack.close();
    }

    @Test
    void aSecondDeskOnTheBrokerShowsTheWholeFleetToo() {
        try (Desk second = stack.desk(
                new DeskSettings("second-desk", InetAddress.getLoopbackAddress(), 0, List.of(), true, Duration.ZERO))) {
            await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> {
                assertThat(LoopbackHttp.isHealthy(second.port())).isTrue();
                assertThat(LoopbackHttp.get(second.port(), "/api/assets")
                                .json()
                                .at("/conditions/no_reading")
                                .toString())
                        .isEqualTo("0");
            });
        }
    }

    @Test
    void actionsBuildOnEachOtherAndReachThePumps() {
        postExpectingSuccess("/api/assets/s03/pumps/1/service", "{'out_of_service': true}");
        assertThat(stack.postAsOperator("/api/assets/s03/override", "{'minutes': 30, 'pumps': {'1': 'on'}}")
                        .status())
                .isEqualTo(409);
        postExpectingSuccess("/api/assets/s03/override", "{'minutes': 30, 'pumps': {'2': 'on'}}");
        stack.tickUntil(
                () -> stack.latestCommand("s03").orElseThrow().getPumps().equals(Map.of("1", "off", "2", "on")));
        await().untilAsserted(() -> assertThat(LoopbackHttp.get(stack.port, "/api/assets/s03")
                        .json()
                        .get("why")
                        .asText())
                .contains("1 of 2 pumps", "override by night shift"));

        postExpectingSuccess("/api/assets/s04/mode", "{'mode': 'shadow'}");
        postExpectingSuccess("/api/fleet/hand-back", "");
        stack.tickUntil(() -> stack.rig.commands().values().stream().allMatch(Command::getRelease));
        postExpectingSuccess("/api/fleet/resume", "");
        stack.tickUntil(() -> stack.rig.commands().values().stream()
                .filter(Command::getRelease)
                .map(Command::getAssetId)
                .toList()
                .equals(List.of("s04")));

        JsonNode after = LoopbackHttp.get(stack.port, "/api/assets/s03").json();
        assertThat(after.get("override").isNull()).isTrue();
        assertThat(after.at("/pumps/0/out_of_service").asBoolean()).isTrue();
        assertThat(stack.broker.read(Topic.AUDIT, Audit.class))
                .extracting(Audit::getAction)
                .containsSubsequence(
                        AuditAction.PUMP_OUT,
                        AuditAction.OVERRIDE,
                        AuditAction.SET_MODE,
                        AuditAction.HAND_BACK,
                        AuditAction.RESUME);
    }

    @Test
    void aRejectedPlanNoLongerAwaitsApproval() {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> stack.postAsOperator(
                                        "/api/assets/s12/reject",
                                        "{'sequence': "
                                                + LoopbackHttp.get(stack.port, "/api/assets/s12")
                                                        .json()
                                                        .at("/plan/sequence")
                                                + "}")
                                .status()
                        == 200);
        assertThat(LoopbackHttp.get(stack.port, "/api/assets/s12")
                        .json()
                        .at("/plan/verdict")
                        .asText())
                .isEqualTo("rejected");
        assertThat(stack.latestCommand("s12")).isEmpty();
    }

    private static void postExpectingSuccess(String path, String body) {
        LoopbackHttp response = stack.postAsOperator(path, body);
        assertThat(response.status()).as(response.body()).isEqualTo(200);
    }
}
