package io.headroom.desk.internal.web;

import static io.headroom.desk.testing.DeskFixture.POOL;
import static io.headroom.desk.testing.DeskFixture.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.desk.testing.DeskFixture;
import io.headroom.desk.testing.TestDeskServer;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.FeedStatus;
import io.headroom.settings.testing.TestFleets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DeskMetricsTest {
    private final AtomicReference<FleetIndex> fleet = new AtomicReference<>(TestFleets.read(TestFleets.smallPool()));
    private final DeskFixture desk = new DeskFixture(fleet::get);
    private final TestDeskServer server = new TestDeskServer(desk, true);

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void theGaugesOfAPoolFollowItsFiguresFromScrapeToScrape() {
        desk.update(setpoint(1, -1_000));
        assertThat(scrape())
                .contains(
                        "headroom_afrr_setpoint_kw{pool=\"p\"} -1000.0",
                        "headroom_afrr_delivered_kw{pool=\"p\"} NaN",
                        "headroom_at_risk_eur{pool=\"p\"} NaN")
                .anyMatch(line -> line.startsWith("headroom_deviation_projected_mwh{pool=\"p\"} 0.2"));

        desk.update(setpoint(2, 500));
        assertThat(scrape()).contains("headroom_afrr_setpoint_kw{pool=\"p\"} 500.0");
    }

    @Test
    void aPoolThatJoinsTheFleetGetsGaugesAndOneThatLeavesReadsNaN() {
        desk.update(setpoint(1, -1_000));
        assertThat(scrape()).noneMatch(line -> line.contains("pool=\"main\""));

        fleet.set(TestFleets.read(TestFleets.shipped("dairy-boiler")));
        assertThat(scrape())
                .contains("headroom_afrr_setpoint_kw{pool=\"p\"} NaN")
                .filteredOn(line -> line.contains("pool=\"main\""))
                .hasSize(4);
    }

    @Test
    void everyAssetIsCountedUnderOneCondition() {
        desk.update(DeskFixture.reading("s01", 0).setLevelM(0.0).build());

        assertThat(scrape())
                .filteredOn(line -> line.startsWith("headroom_assets{") && !line.endsWith(" 0.0"))
                .containsExactlyInAnyOrder(
                        "headroom_assets{condition=\"no_reading\"} 11.0", "headroom_assets{condition=\"sound\"} 1.0");
    }

    @Test
    void aFeedThatHasNeverDeliveredHasAnInfiniteAge() {
        desk.update(
                new FeedStatus("silent", START, null, null, START, 60L, ""),
                new FeedStatus("recent", START, START.minusSeconds(30), null, START, 60L, ""));

        assertThat(scrape())
                .contains(
                        "headroom_feed_age_seconds{feed=\"silent\"} +Inf",
                        "headroom_feed_age_seconds{feed=\"recent\"} 30.0");
    }

    private List<String> scrape() {
        return server.get("/metrics").body().lines().toList();
    }

    private static Baseline setpoint(long sequence, double kw) {
        return new Baseline(POOL, START, sequence, 0.0, kw, null, Map.of(), List.of());
    }
}
