package io.headroom.scada.internal.station;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.schemas.Baseline;
import io.headroom.schemas.Delivery;
import io.headroom.settings.testing.TestFleets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TsoGatewayHandlerTest {
    private static final Instant START = Instant.parse("2024-05-25T00:00:00Z");

    @Test
    void theTsoGatewayGetsNoFiguresWhileDeliveryIsNotMeasured() {
        var tsoGatewayHandler = new TsoGatewayHandler(TestFleets.SMALL_POOL_ID, record -> {});
        var baseline = new Baseline(TestFleets.SMALL_POOL_ID, START, 1L, 500.0, -1_000.0, null, Map.of(), List.of());
        tsoGatewayHandler.onRecord(baseline, START);
        tsoGatewayHandler.onRecord(
                new Delivery(TestFleets.SMALL_POOL_ID, START.plusSeconds(10), -1_000.0, 500.0, -400.0),
                START.plusSeconds(10));
        assertThat(tsoGatewayHandler.decideWrites(START.plusSeconds(11)))
                .contains(Map.of("baseline_kw", 500.0, "delivered_kw", -400.0));
        tsoGatewayHandler.onRecord(baseline, START.plusSeconds(70));
        assertThat(tsoGatewayHandler.decideWrites(START.plusSeconds(71))).isEmpty();
    }
}
