package io.headroom.cli.desk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import io.headroom.backtest.testing.PipelineRig;
import io.headroom.desk.internal.Desk;
import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.testing.LoopbackHttp;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Audit;
import io.headroom.schemas.AuditAction;
import io.headroom.schemas.Command;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.records.Alarms;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The API over HTTP, on a real broker and pipeline. */
class DeskApiIT {
    @TempDir
    static Path dir;

    private static LiveDeskStack liveDeskStack;

    @BeforeAll
    static void start() {
        liveDeskStack = new LiveDeskStack(dir);
    }

    @AfterAll
    static void stop() {
        liveDeskStack.close();
    }

    @Test
    void everyWriteNeedsAnOperatorOnItsOwnSite() {
        List<String> writes = paths("post");
        assertThat(writes).hasSize(9);
        for (String path : writes) {
            assertThat(LoopbackHttp.post(liveDeskStack.port, path, "{}").status())
                    .as(path)
                    .isEqualTo(401);
            assertThat(LoopbackHttp.post(liveDeskStack.port, path, "{}", LoopbackHttp.bearer("not-a-token"))
                            .status())
                    .isEqualTo(401);
            assertThat(LoopbackHttp.post(
                                    liveDeskStack.port, path, "{}", LoopbackHttp.bearer(LiveDeskStack.VIEWER_TOKEN))
                            .status())
                    .isEqualTo(403);
            assertThat(LoopbackHttp.post(
                                    liveDeskStack.port,
                                    path,
                                    "{}",
                                    "Authorization",
                                    "Bearer " + LiveDeskStack.OPERATOR_TOKEN,
                                    "Origin",
                                    "https://other.example")
                            .status())
                    .isEqualTo(403);
            assertThat(LoopbackHttp.post(
                                    liveDeskStack.port,
                                    path,
                                    "{}",
                                    "Authorization",
                                    "Bearer " + LiveDeskStack.OPERATOR_TOKEN,
                                    "Sec-Fetch-Site",
                                    "cross-site")
                            .status())
                    .isEqualTo(403);
        }
    }

    @Test
    void aReadThatIsNotFromThisMachineNeedsAToken() throws IOException {
        assertThat(LoopbackHttp.get(liveDeskStack.port, "/api/assets", "X-Forwarded-For", "192.0.2.1")
                        .status())
                .isEqualTo(401);
        try (var socket = new Socket(InetAddress.getLoopbackAddress(), liveDeskStack.port)) {
            socket.getOutputStream()
                    .write("GET /api/assets HTTP/1.1\r\nHost: rebound.example\r\nConnection: close\r\n\r\n"
                            .getBytes(StandardCharsets.UTF_8));
            assertThat(new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                    .startsWith("HTTP/1.1 401");
        }
        assertThat(new DeskSettings(
                                "desk", InetAddress.getByName("0.0.0.0"), 0, LiveDeskStack.USERS, true, Duration.ZERO)
                        .readsAreOpen())
                .isFalse();
        try (Desk closed = liveDeskStack.desk(new DeskSettings(
                "desk-closed", InetAddress.getLoopbackAddress(), 0, LiveDeskStack.USERS, false, Duration.ZERO))) {
            for (String path : Stream.concat(Stream.of("/"), paths("get").stream())
                    .filter(path -> !path.equals("/health"))
                    .toList()) {
                assertThat(LoopbackHttp.get(closed.port(), path).status())
                        .as(path)
                        .isEqualTo(401);
            }
            assertThat(LoopbackHttp.get(closed.port(), "/api/assets", LoopbackHttp.bearer(LiveDeskStack.VIEWER_TOKEN))
                            .status())
                    .isEqualTo(200);
            await().atMost(Duration.ofMinutes(1)).until(() -> LoopbackHttp.isHealthy(closed.port()));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        s01/override        | {}                                      | 400 | minutes
        s01/override        | {'minutes': 'soon'}                     | 400 | minutes
        s01/override        | {'minutes': 0}                          | 400 | minutes
        s01/override        | {'minutes': 1e999}                      | 400 | minutes
        s01/override        | {'minutes': 5, 'hours': 1}              | 400 | hours
        s01/override        | {'minutes': 5, 'pumps': {'9': 'on'}}    | 400 | pumps.9
        s01/override        | {'minutes': 5, 'pumps': {'1': 'fast'}}  | 400 | pumps.1
        s01/override        | {'minutes': 5, 'pumps': {'1': null}}    | 400 | pumps.1
        s01/override        | {'minutes': 5, 'gate_m3s': 3}           | 400 | gate_m3s
        s01/override        | {'minutes': 5                           | 400 | body
        s01/override        | [5]                                     | 400 | body
        nobody/override     | {'minutes': 5}                          | 404 | id
        s01/override/end    | {}                                      | 409 | id
        s01/mode            | {'mode': 'turbo'}                       | 400 | mode
        s01/mode            | {'mode': 2}                             | 400 | mode
        s01/pumps/9/service | {'out_of_service': true}                | 404 | pump
        s01/pumps/1/service | {'out_of_service': 'yes'}               | 400 | out_of_service
        s01/approve         | {'sequence': 1}                         | 409 | id
        s12/approve         | {'sequence': 1}                         | 409 | sequence
        s12/approve         | {'sequence': 1.5}                       | 400 | sequence
        s12/approve         | {'sequence': 1, 'hours': -1}            | 400 | hours
        """)
    void aBadRequestNamesItsField(String path, String body, int status, String field) {
        LoopbackHttp answer = liveDeskStack.postAsOperator("/api/assets/" + path, body);
        assertThat(answer.status()).as(answer.body()).isEqualTo(status);
        assertThat(answer.json().get("field").asText()).isEqualTo(field);
    }

    @Test
    void badParametersAndOversizeBodiesAreRefused() {
        Map.of(
                        "/api/assets?limit=-1",
                        "limit",
                        "/api/assets?serch=a",
                        "serch",
                        "/api/trading?day=soon",
                        "day",
                        "/api/trading?pool=q",
                        "pool",
                        "/api/pools/q",
                        "id",
                        "/api/nothing",
                        "path")
                .forEach((path, field) -> assertThat(LoopbackHttp.get(liveDeskStack.port, path)
                                .json()
                                .get("field")
                                .asText())
                        .isEqualTo(field));
        assertThat(liveDeskStack
                        .postAsOperator("/api/fleet/resume", " ".repeat((1 << 20) + 1))
                        .status())
                .isEqualTo(413);
        assertThat(liveDeskStack
                        .postAsOperator("/api/fleet/resume", "[".repeat(10_000))
                        .status())
                .isEqualTo(400);
    }

    @Test
    void answersMatchTheDescription() {
        JsonNode description =
                LoopbackHttp.get(liveDeskStack.port, "/api/openapi.json").json();
        List<String> checked = new ArrayList<>();
        description.get("paths").properties().forEach(path -> {
            if (path.getValue().at("/get/responses/200/content/application~1json/schema")
                    instanceof ObjectNode schema) {
                LoopbackHttp answer = LoopbackHttp.get(liveDeskStack.port, withPathParameters(path.getKey()));
                assertThat(JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                                .getSchema(
                                        schema.deepCopy().<ObjectNode>set("components", description.get("components")))
                                .validate(answer.json()))
                        .as(path.getKey())
                        .isEmpty();
                checked.add(path.getKey());
            }
        });
        assertThat(checked).hasSize(11);
    }

    @Test
    void csvKeepsANameAsTextAndMetricsCountTheFleet() {
        assertThat(LoopbackHttp.get(liveDeskStack.port, "/api/assets.csv?search=img")
                        .body()
                        .lines())
                .hasSize(2)
                .last()
                .asString()
                .startsWith("s02,\"'=1+1 <img");
        assertThat(LoopbackHttp.get(liveDeskStack.port, "/api/trading.csv")
                        .body()
                        .lines())
                .hasSize(97)
                .first()
                .asString()
                .startsWith("start,position_mwh,");
        assertThat(LoopbackHttp.get(liveDeskStack.port, "/metrics")
                        .body()
                        .lines()
                        .filter(line -> line.startsWith("headroom_assets{"))
                        .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf(' '))))
                        .sum())
                .isEqualTo(12);
    }

    @Test
    void actionsBuildOnEachOtherAndReachThePumps() {
        postExpectingSuccess("/api/assets/s03/pumps/1/service", "{'out_of_service': true}");
        assertThat(liveDeskStack
                        .postAsOperator("/api/assets/s03/override", "{'minutes': 30, 'pumps': {'1': 'on'}}")
                        .status())
                .isEqualTo(409);
        postExpectingSuccess("/api/assets/s03/override", "{'minutes': 30, 'pumps': {'2': 'on'}}");
        liveDeskStack.tickUntil(() ->
                liveDeskStack.latestCommand("s03").orElseThrow().getPumps().equals(Map.of("1", "off", "2", "on")));
        await().untilAsserted(() -> assertThat(LoopbackHttp.get(liveDeskStack.port, "/api/assets/s03")
                        .json()
                        .get("why")
                        .asText())
                .contains("1 of 2 pumps", "override by night shift"));

        postExpectingSuccess("/api/assets/s04/mode", "{'mode': 'shadow'}");
        postExpectingSuccess("/api/fleet/hand-back", "");
        liveDeskStack.tickUntil(
                () -> liveDeskStack.rig.commands().values().stream().allMatch(Command::getRelease));
        postExpectingSuccess("/api/fleet/resume", "");
        liveDeskStack.tickUntil(() -> liveDeskStack.rig.commands().values().stream()
                .filter(Command::getRelease)
                .map(Command::getAssetId)
                .toList()
                .equals(List.of("s04")));

        JsonNode after = LoopbackHttp.get(liveDeskStack.port, "/api/assets/s03").json();
        assertThat(after.get("override").isNull()).isTrue();
        assertThat(after.at("/pumps/0/out_of_service").asBoolean()).isTrue();
        assertThat(liveDeskStack.broker.read(Topic.AUDIT, Audit.class))
                .extracting(Audit::getAction)
                .containsSubsequence(
                        AuditAction.PUMP_OUT,
                        AuditAction.OVERRIDE,
                        AuditAction.SET_MODE,
                        AuditAction.HAND_BACK,
                        AuditAction.RESUME);
    }

    @Test
    void anAlarmStaysOpenUntilItIsAcknowledgedAndANewOneReopens() {
        Alarm first = Alarms.of(AlarmKind.OUTSIDE_BAND, "s05", PipelineRig.START, "high");
        KafkaClients.sendAndWait(liveDeskStack.broker.kafka(), List.of(RawRecord.of(first)));
        await().until(() -> openAlarms("s05") == 1);
        postExpectingSuccess("/api/alarms/acknowledge", "{'ids': ['" + first.getId() + "']}");
        assertThat(openAlarms("s05")).isZero();
        KafkaClients.sendAndWait(
                liveDeskStack.broker.kafka(),
                List.of(RawRecord.of(
                        Alarms.of(AlarmKind.OUTSIDE_BAND, "s05", PipelineRig.START.plusSeconds(60), "higher"))));
        await().until(() -> openAlarms("s05") == 1);
    }

    @Test
    void aRejectedPlanNoLongerAwaitsApproval() {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> liveDeskStack
                                .postAsOperator(
                                        "/api/assets/s12/reject",
                                        "{'sequence': "
                                                + LoopbackHttp.get(liveDeskStack.port, "/api/assets/s12")
                                                        .json()
                                                        .at("/plan/sequence")
                                                + "}")
                                .status()
                        == 200);
        assertThat(LoopbackHttp.get(liveDeskStack.port, "/api/assets/s12")
                        .json()
                        .at("/plan/verdict")
                        .asText())
                .isEqualTo("rejected");
        assertThat(liveDeskStack.latestCommand("s12")).isEmpty();
    }

    private static int openAlarms(String assetId) {
        return LoopbackHttp.get(liveDeskStack.port, "/api/assets/" + assetId)
                .json()
                .at("/asset/open_alarms")
                .asInt();
    }

    private static void postExpectingSuccess(String path, String body) {
        LoopbackHttp answer = liveDeskStack.postAsOperator(path, body);
        assertThat(answer.status()).as(answer.body()).isEqualTo(200);
    }

    private static List<String> paths(String method) {
        return LoopbackHttp.get(liveDeskStack.port, "/api/openapi.json").json().get("paths").properties().stream()
                .filter(path -> path.getValue().has(method))
                .map(path -> withPathParameters(path.getKey()))
                .toList();
    }

    private static String withPathParameters(String path) {
        return path.replace("pools/{id}", "pools/p").replace("{id}", "s01").replace("{pump}", "1");
    }
}
