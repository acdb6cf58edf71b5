package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.forecast.PriceModel;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.market.Money;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.schemas.Fill;
import io.headroom.schemas.FillStatus;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.Market;
import io.headroom.schemas.Order;
import io.headroom.schemas.OrderPoint;
import io.headroom.schemas.Prices;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;

/**
 * Simulates the day-ahead auction and the intraday market. The fleet is a price taker: its orders do not move prices.
 */
public final class SimulatedExchange {
    /** The price forecast for the first auction, if the data has no earlier prices to forecast from. */
    private static final double DEFAULT_FORECAST_EUR_MWH = 80;

    private static final int HISTORY_QUARTERS = PriceModel.HISTORY_DAYS * Quarters.PER_DAY;

    private final MarketRules market;
    private final Scenario scenario;
    private final Series prices;
    private final Map<String, Order> orders = new TreeMap<>();
    private LocalDate nextAuction;

    public SimulatedExchange(MarketRules market, Scenario scenario) {
        this.market = market;
        this.scenario = scenario;
        prices = scenario.data().get(SeriesNames.DAY_AHEAD);
        nextAuction = market.dayOf(scenario.start());
    }

    /** Returns the gate closure of the auction for the run's first day. */
    public Instant firstClosure() {
        return market.dayAheadClosure(market.dayOf(scenario.start()));
    }

    /** Returns the prices that were known at the first gate closure, or a flat forecast if the data has none. */
    public SpecificRecord history() {
        long end = market.firstQuarterOf(nextAuction);
        long first = Math.max(prices.firstQuarter(), end - HISTORY_QUARTERS);
        if (prices.has(end - 1)) {
            return new Prices(Market.DAY_AHEAD, Quarters.start(first), firstClosure(), prices.values(first, end));
        }
        List<Double> flat = Collections.nCopies(InputLimits.STEPS_PER_HORIZON, DEFAULT_FORECAST_EUR_MWH);
        return new Forecast(SeriesNames.DAY_AHEAD, ForecastSource.MODEL, scenario.start(), firstClosure(), flat, flat);
    }

    /** Accepts an order for the next clearing. A repeat of an order that is still open is ignored. */
    public void submit(Order order) {
        orders.putIfAbsent(order.getId(), order);
    }

    /**
     * Advances the markets to {@code now}. Returns the newly published auction prices, and the fills of the orders that
     * have cleared.
     */
    public List<SpecificRecord> advanceTo(Instant now) {
        List<SpecificRecord> due = new ArrayList<>();
        for (; !market.dayAheadPublication(nextAuction).isAfter(now); nextAuction = nextAuction.plusDays(1)) {
            long first = market.firstQuarterOf(nextAuction);
            if (first < prices.endQuarter()) {
                due.add(new Prices(
                        Market.DAY_AHEAD,
                        Quarters.start(first),
                        market.dayAheadPublication(nextAuction),
                        prices.values(first, market.firstQuarterOf(nextAuction.plusDays(1)))));
            }
        }
        orders.values().removeIf(order -> {
            boolean clears = order.getMarket() == Market.INTRADAY
                    || market.dayOf(order.getStart()).isBefore(nextAuction);
            if (clears) {
                (order.getMarket() == Market.INTRADAY ? clearIntraday(order, now) : clearDayAhead(order, now))
                        .ifPresent(due::add);
            }
            return clears;
        });
        return due;
    }

    private Optional<Fill> clearDayAhead(Order order, Instant now) {
        // An order placed at the very start of the run stands in for one of the day before, so it is not late.
        if (order.getTime().isAfter(market.dayAheadClosure(market.dayOf(order.getStart())))
                && order.getTime().isAfter(scenario.start())) {
            return Optional.of(fill(order, now, FillStatus.REJECTED, 0, 0));
        }
        OptionalDouble clearing = LongStream.range(Quarters.of(order.getStart()), Quarters.of(order.getEnd()))
                .mapToDouble(prices::at)
                .filter(Double::isFinite)
                .average();
        if (clearing.isEmpty()) {
            return Optional.empty();
        }
        double eurMwh = Money.roundToTick(clearing.getAsDouble());
        double mw = order.getPoints().stream()
                .filter(point -> point.getEurMwh() >= eurMwh)
                .mapToDouble(OrderPoint::getMw)
                .max()
                .orElse(0);
        return Optional.of(fill(order, now, FillStatus.FILLED, mw, eurMwh));
    }

    /**
     * Fills an intraday order at the intraday index, which was unknown when the order was placed, made worse by half
     * the spread. The order lapses if that price is beyond its limit.
     */
    private Optional<Fill> clearIntraday(Order order, Instant now) {
        OrderPoint point = order.getPoints().get(0);
        double side = Math.signum(point.getMw());
        double eurMwh = scenario.data().get(SeriesNames.INTRADAY).at(Quarters.of(order.getStart()))
                + side * market.wholesale().intradaySpreadEurMwh() / 2;
        return side * (point.getEurMwh() - eurMwh) >= 0
                ? Optional.of(fill(order, now, FillStatus.FILLED, point.getMw(), Money.roundToTick(eurMwh)))
                : Optional.empty();
    }

    private static Fill fill(Order order, Instant now, FillStatus status, double mw, double eurMwh) {
        return new Fill(
                order.getId(),
                order.getPoolId(),
                order.getMarket(),
                order.getStart(),
                order.getEnd(),
                now,
                status,
                mw,
                eurMwh);
    }
}
