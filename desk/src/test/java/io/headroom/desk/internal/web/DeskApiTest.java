package io.headroom.desk.internal.web;

import static io.headroom.desk.testing.DeskFixture.START;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import io.headroom.desk.testing.DeskFixture;
import io.headroom.desk.testing.TestDeskServer;
import io.headroom.engine.testing.LoopbackHttp;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.internal.records.Alarms;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks the routes over HTTP, on records that the stages have made in memory. */
class DeskApiTest {
    private static TestDeskServer server;

    @BeforeAll
    static void start() {
        server = TestDeskServer.withActivation();
    }

    @AfterAll
    static void stop() {
        server.close();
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
    void aBadActionIsRefusedWithItsField(String path, String body, int status, String field) {
        LoopbackHttp response = server.postAsOperator("/api/assets/" + path, body);

        assertThat(response.status()).as(response.body()).isEqualTo(status);
        assertThat(response.json().get("field").asText()).isEqualTo(field);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        /api/assets?limit=-1  | 400 | limit
        /api/assets?serch=a   | 400 | serch
        /api/trading?day=soon | 400 | day
        /api/trading?pool=q   | 404 | pool
        /api/pools/q          | 404 | id
        /api/nothing          | 404 | path
        """)
    void aBadReadIsRefusedWithItsField(String path, int status, String field) {
        LoopbackHttp response = server.get(path);

        assertThat(response.status()).as(response.body()).isEqualTo(status);
        assertThat(response.json().get("field").asText()).isEqualTo(field);
    }

    @Test
    void aBodyThatIsTooLargeOrTooDeepIsRefused() {
        assertThat(server.postAsOperator("/api/fleet/resume", " ".repeat((1 << 20) + 1))
                        .status())
                .isEqualTo(413);
        assertThat(server.postAsOperator("/api/fleet/resume", "[".repeat(10_000))
                        .status())
                .isEqualTo(400);
    }

    @Test
    void everyJsonResponseMatchesItsSchema() {
        JsonNode document = server.get("/api/openapi.json").json();
        List<String> checked = new ArrayList<>();
        document.get("paths").properties().forEach(path -> {
            if (path.getValue().at("/get/responses/200/content/application~1json/schema")
                    instanceof ObjectNode schema) {
                LoopbackHttp response = server.get(TestDeskServer.withPathParameters(path.getKey()));
                assertThat(JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                                .getSchema(schema.deepCopy().<ObjectNode>set("components", document.get("components")))
                                .validate(response.json()))
                        .as(path.getKey())
                        .isEmpty();
                checked.add(path.getKey());
            }
        });
        assertThat(checked).hasSize(11);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        /api/assets.csv           | AssetRow
        /api/assets/s01/steps.csv | AssetStep
        /api/trading.csv          | QuarterRow
        /api/alarms.csv           | AlarmRow
        /api/audit.csv            | AuditRow
        """)
    void aCsvFileHasTheReleasedColumnsInOrder(String path, String schemaName) throws IOException {
        List<String> releasedKeys =
                OpenApiDocumentTest.releasedDocument()
                        .at("/components/schemas/" + schemaName + "/properties")
                        .properties()
                        .stream()
                        .map(Map.Entry::getKey)
                        .toList();

        assertThat(server.get(path).body().lines()).first().isEqualTo(String.join(",", releasedKeys));
    }

    @Test
    void theTradingCsvHasARowForEachQuarterHour() {
        assertThat(server.get("/api/trading.csv").body().lines().skip(1)).hasSize(96);
    }

    @Test
    void aNameThatLooksLikeAFormulaStaysTextInCsv() {
        assertThat(server.get("/api/assets.csv?search=img").body().lines())
                .hasSize(2)
                .last()
                .asString()
                .startsWith("s02,\"'=1+1 <img");
    }

    @Test
    void anAlarmIsOpenUntilItIsAcknowledgedAndANewOneOpensAgain() {
        Alarm first = Alarms.of(AlarmKind.OUTSIDE_BAND, "s05", START, "high");
        DeskFixture desk = DeskFixture.smallPool().update(first);
        try (var own = new TestDeskServer(desk, true)) {
            assertThat(openAlarms(own)).isEqualTo(1);

            assertThat(own.postAsOperator("/api/alarms/acknowledge", "{'ids': ['" + first.getId() + "']}")
                            .status())
                    .isEqualTo(200);
            assertThat(openAlarms(own)).isZero();

            desk.update(Alarms.of(AlarmKind.OUTSIDE_BAND, "s05", START.plusSeconds(60), "higher"));
            assertThat(openAlarms(own)).isEqualTo(1);
        }
    }

    @Test
    void theHealthCheckFailsWhileAServiceIsDown() {
        server.isRunningByService.put("planner", false);
        LoopbackHttp down = server.get("/health");
        server.isRunningByService.put("planner", true);

        assertThat(down.status()).isEqualTo(503);
        assertThat(down.json().at("/running/planner").toString()).isEqualTo("false");
        assertThat(server.get("/health").status()).isEqualTo(200);
    }

    @Test
    void theEventStreamBeginsWithTheStatus() throws IOException {
        var events =
                URI.create("http://127.0.0.1:" + server.port() + "/api/events").toURL();
        try (var lines = new BufferedReader(new InputStreamReader(events.openStream(), StandardCharsets.UTF_8))) {
            assertThat(lines.readLine()).isEqualTo("event: status");
            assertThat(lines.readLine())
                    .isEqualTo("data: " + server.get("/api/status").body());
        }
    }

    private static int openAlarms(TestDeskServer server) {
        return server.get("/api/assets/s05").json().at("/asset/open_alarms").asInt();
    }
}
