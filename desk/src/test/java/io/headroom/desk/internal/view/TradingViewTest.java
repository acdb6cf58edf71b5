package io.headroom.desk.internal.view;

import static io.headroom.desk.testing.DeskFixture.POOL;
import static io.headroom.desk.testing.DeskFixture.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.desk.testing.DeskFixture;
import io.headroom.schemas.Fill;
import io.headroom.schemas.FillStatus;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Market;
import io.headroom.schemas.Order;
import io.headroom.schemas.OrderPoint;
import io.headroom.schemas.Position;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Standing;
import io.headroom.schemas.Trade;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TradingViewTest {
    private final DeskFixture desk = DeskFixture.smallPool().setClock(START.plusSeconds(300));

    @Test
    void aShortageIsPricedAtTheShortagePriceAndComparedWithDayAhead() {
        desk.update(
                new Prices(Market.DAY_AHEAD, START, START, List.of(50.0)),
                new ImbalancePrice(START, START, Standing.ESTIMATED, 2, 250.0, -20.0, null, null, null, 1.0),
                new Position(
                        POOL,
                        START,
                        1,
                        List.of(new Trade(
                                "f", START, Market.DAY_AHEAD, 50.0, Map.of("s01", 100_000L, "s02", 70_000L)))),
                DeskFixture.reading("s01", -20)
                        .setPowerKw(600.0)
                        .setMeterWh(1_000_000L)
                        .build(),
                DeskFixture.reading("s01", 300)
                        .setPowerKw(900.0)
                        .setMeterWh(1_053_333L)
                        .build());

        RunningQuarter running = view().running();

        // Station s01 has used 50 kWh, with 150 kWh to come. The others have no reading, so they count at their
        // position.
        assertThat(running.unmetered()).isEqualTo(11);
        assertThat(running.deviationMwh()).isCloseTo(-0.1, within(1e-6));
        assertThat(running.imbalanceEur()).isCloseTo(-25, within(1e-3));
        assertThat(running.atRiskEur()).isCloseTo(20, within(1e-3));
    }

    @Test
    void withoutAnImbalancePriceTheDayAheadPriceStandsIn() {
        assertThat(view().running().priceBasis()).isEqualTo(RunningQuarter.PriceBasis.NONE);
        assertThat(view().running().imbalanceEurMwh()).isNaN();

        desk.update(new Prices(Market.DAY_AHEAD, START, START, List.of(50.0)));
        assertThat(view().running().priceBasis()).isEqualTo(RunningQuarter.PriceBasis.DAY_AHEAD);
        assertThat(view().running().imbalanceEurMwh()).isEqualTo(50);
    }

    @Test
    void anOrderIsOpenUntilItsProductHasAResult() {
        Instant start = START.plus(Duration.ofDays(1));
        Instant end = start.plusSeconds(900);
        desk.update(new Order(
                "order-1",
                POOL,
                Market.DAY_AHEAD,
                START,
                start,
                end,
                List.of(new OrderPoint(90.0, 0.1), new OrderPoint(10.0, 2.0))));
        assertThat(view().openOrders())
                .containsExactly(
                        new TradingView.OpenOrder("order-1", POOL, Market.DAY_AHEAD, start, end, 0.1, 2, 90, 10));

        desk.update(new Fill("fill-1", POOL, Market.DAY_AHEAD, start, end, START, FillStatus.FILLED, 2.0, 5.0));
        assertThat(view().openOrders()).isEmpty();
    }

    private TradingView view() {
        return TradingView.of(
                desk.readModel,
                PipelineRig.ALL_MARKETS,
                List.of(POOL),
                desk.readModel.fleet().market().dayOf(START));
    }
}
