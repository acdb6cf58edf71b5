package io.headroom.desk.internal.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.desk.testing.ColdStore;
import io.headroom.desk.testing.DeskFixture;
import io.headroom.desk.testing.TestDeskServer;
import io.headroom.settings.testing.TestFleets;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Checks that the API gives every kind of plant its own nouns and unit, under the released keys. */
class PlantKindsApiTest {
    private static final String BOILER = "/api/assets/dairy-boiler";

    private final DeskFixture dairy = DeskFixture.of(TestFleets.read(TestFleets.shipped("dairy-boiler")));

    @Test
    void aBoilerHasATemperatureAndAHeater() {
        dairy.update(DeskFixture.reading("dairy-boiler", 0)
                .setValues(Map.of("temperature_c", 61.5))
                .build());
        try (var server = new TestDeskServer(dairy, true)) {
            JsonNode boiler = server.get(BOILER).json();

            assertThat(boiler.get("words"))
                    .hasToString("{\"gauge\":\"temperature\",\"driver\":\"heater\",\"decimals\":1}");
            assertThat(boiler.at("/asset/unit").asText()).isEqualTo("°C");
            assertThat(boiler.at("/asset/level_m").asDouble()).isEqualTo(61.5);
            assertThat(boiler.at("/pumps/0/id").asText()).isEqualTo("heater");
            assertThat(boiler.get("steps").findValues("inflow_m3s"))
                    .isNotEmpty()
                    .allMatch(JsonNode::isNull);
            assertThat(boiler.get("steps").findValues("expected_outer_level_m"))
                    .isNotEmpty()
                    .allMatch(JsonNode::isNull);
        }
    }

    @Test
    void theAuditTrailAndTheRefusalsNameABoilersHeater() {
        try (var server = new TestDeskServer(dairy, true)) {
            String override = "{'minutes': 5, 'pumps': {'heater': '50%'}}";
            String outOfService = "{'out_of_service': true}";

            assertThat(post(server, "/override", override)
                            .at("/entries/0/detail")
                            .asText())
                    .startsWith("the heater 50% until");
            assertThat(post(server, "/pumps/heater/service", outOfService)
                            .at("/entries/0/detail")
                            .asText())
                    .isEqualTo("the heater");
            assertThat(post(server, "/override", override).get("error").asText())
                    .isEqualTo("pumps.heater: the heater is out of service");
            assertThat(post(server, "/pumps/2/service", outOfService)
                            .get("error")
                            .asText())
                    .isEqualTo("pump: the asset has no heater '2'");
        }
    }

    @Test
    void aThirdPartysKindHasItsOwnNounsUnitAndLoad() {
        DeskFixture desk = DeskFixture.of(ColdStore.fleet())
                .update(DeskFixture.reading(ColdStore.ASSET_ID, 0)
                        .setValues(Map.of("ice_kwh", 300.0))
                        .build());
        try (var server = new TestDeskServer(desk, true)) {
            JsonNode store = server.get("/api/assets/" + ColdStore.ASSET_ID).json();

            assertThat(store.get("words")).hasToString("{\"gauge\":\"ice\",\"driver\":\"chiller\",\"decimals\":0}");
            assertThat(store.at("/asset/unit").asText()).isEqualTo("kWh");
            assertThat(store.at("/asset/in_band").asDouble()).isEqualTo(0.25);
            assertThat(store.at("/steps/0/draw_kw").asDouble()).isEqualTo(30);
        }
    }

    private static JsonNode post(TestDeskServer server, String action, String body) {
        return server.postAsOperator(BOILER + action, body).json();
    }
}
