package io.headroom.simulator.internal.world;

import static io.headroom.simulator.internal.world.WorldFixtures.DAY;
import static io.headroom.simulator.internal.world.WorldFixtures.MARKET;
import static io.headroom.simulator.internal.world.WorldFixtures.START;
import static io.headroom.simulator.internal.world.WorldFixtures.constant;
import static io.headroom.simulator.internal.world.WorldFixtures.noisy;
import static io.headroom.simulator.internal.world.WorldFixtures.series;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Fill;
import io.headroom.schemas.FillStatus;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.Market;
import io.headroom.schemas.Order;
import io.headroom.schemas.OrderPoint;
import io.headroom.schemas.Prices;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatedExchangeTest {
    private static final LocalDate TOMORROW = DAY.plusDays(1);
    private static final Instant DELIVERY = Quarters.start(MARKET.firstQuarterOf(TOMORROW));
    private static final Instant CLOSURE = MARKET.dayAheadClosure(TOMORROW);
    private static final Instant PUBLICATION = MARKET.dayAheadPublication(TOMORROW);

    private static SimulatedExchange exchange(Series dayAhead) {
        var exchange = new SimulatedExchange(
                MARKET, noisy(Map.of(SeriesNames.DAY_AHEAD, dayAhead, SeriesNames.INTRADAY, constant(100)), 1));
        exchange.advanceTo(START);
        return exchange;
    }

    /** Returns an order for the first hour of tomorrow. */
    private static Order order(Market market, Instant placedAt, OrderPoint... points) {
        return new Order("order", "pool", market, placedAt, DELIVERY, DELIVERY.plusSeconds(3600), List.of(points));
    }

    private static List<Fill> fills(SimulatedExchange exchange, Instant now) {
        return TestRecords.ofType(exchange.advanceTo(now), Fill.class);
    }

    @Test
    void publishesEachDaysPricesOnceAndNotEarly() {
        SimulatedExchange exchange = exchange(series(quarter -> quarter));
        assertThat(exchange.advanceTo(PUBLICATION.minusSeconds(1))).isEmpty();
        assertThat(exchange.advanceTo(PUBLICATION))
                .containsExactly(new Prices(
                        Market.DAY_AHEAD,
                        DELIVERY,
                        PUBLICATION,
                        IntStream.range(96, 192).asDoubleStream().boxed().toList()));
        assertThat(exchange.advanceTo(PUBLICATION.plusSeconds(60))).isEmpty();
    }

    @Test
    void theHistoryEndsBeforeTheFirstAuctionsDay() {
        var exchange =
                new SimulatedExchange(MARKET, noisy(Map.of(SeriesNames.DAY_AHEAD, series(quarter -> quarter)), 1));
        assertThat(((Prices) exchange.history()).getEurMwh()).endsWith(-2.0, -1.0);
    }

    @Test
    void withoutEarlierPricesTheHistoryIsAForecastThatIgnoresTheData() {
        Series fromTheStart = series(quarter -> quarter < 0 ? Double.NaN : 500);
        var exchange = new SimulatedExchange(MARKET, noisy(Map.of(SeriesNames.DAY_AHEAD, fromTheStart), 1));
        assertThat(((Forecast) exchange.history()).getValues()).containsOnly(80.0);
    }

    @ParameterizedTest
    @CsvSource({"-20, 3", "50, 3", "50.01, 1", "90, 1", "90.01, 0"})
    void theAuctionFillsTheLargestVolumeWhoseLimitReachesThePrice(double eurMwh, double mw) {
        SimulatedExchange exchange = exchange(constant(eurMwh));
        exchange.submit(order(Market.DAY_AHEAD, CLOSURE, new OrderPoint(90.0, 1.0), new OrderPoint(50.0, 3.0)));
        assertThat(fills(exchange, PUBLICATION.minusSeconds(1))).isEmpty();
        assertThat(fills(exchange, PUBLICATION))
                .extracting(Fill::getStatus, Fill::getMw, Fill::getEurMwh)
                .containsExactly(tuple(FillStatus.FILLED, mw, eurMwh));
        assertThat(fills(exchange, DELIVERY)).isEmpty();
    }

    @Test
    void anHourlyProductClearsAtTheMeanOfItsQuarterHours() {
        SimulatedExchange exchange = exchange(series(quarter -> quarter));
        exchange.submit(order(Market.DAY_AHEAD, CLOSURE, new OrderPoint(1000.0, 1.0)));
        assertThat(fills(exchange, PUBLICATION)).extracting(Fill::getEurMwh).containsExactly(97.5);
    }

    @Test
    void rejectsAnOrderAfterGateClosure() {
        SimulatedExchange exchange = exchange(constant(50));
        exchange.submit(order(Market.DAY_AHEAD, CLOSURE.plusSeconds(1), new OrderPoint(90.0, 1.0)));
        assertThat(fills(exchange, PUBLICATION))
                .extracting(Fill::getStatus, Fill::getMw)
                .containsExactly(tuple(FillStatus.REJECTED, 0.0));
    }

    @ParameterizedTest
    @CsvSource({"2, 103, 102.99", "-2, 97, 97.01"})
    void anIntradayOrderPaysHalfTheSpreadAndRespectsItsLimit(double mw, double eurMwh, double tighterLimit) {
        SimulatedExchange exchange = exchange(constant(50));
        exchange.submit(order(Market.INTRADAY, START, new OrderPoint(tighterLimit, mw)));
        assertThat(fills(exchange, START)).isEmpty();
        exchange.submit(order(Market.INTRADAY, START, new OrderPoint(eurMwh, mw)));
        assertThat(fills(exchange, START))
                .extracting(Fill::getMw, Fill::getEurMwh)
                .containsExactly(tuple(mw, eurMwh));
    }
}
