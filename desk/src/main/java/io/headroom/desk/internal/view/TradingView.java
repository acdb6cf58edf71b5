package io.headroom.desk.internal.view;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeName;
import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.readmodel.SeriesWindow;
import io.headroom.desk.internal.readmodel.ViewTable;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Fill;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Market;
import io.headroom.schemas.Order;
import io.headroom.schemas.OrderPoint;
import io.headroom.schemas.Standing;
import io.headroom.schemas.internal.records.LedgerEntries;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * What a trader watches, for one pool or for all pools together.
 *
 * @param cashEur the cash of the day's closed quarter-hours, by market and in {@code total}; received is positive
 * @param settled how many of the closed quarter-hours are settled
 * @param closures the next gate closure of each market, soonest first
 */
public record TradingView(
        RunningQuarter running,
        LocalDate day,
        Map<String, BigDecimal> cashEur,
        int closed,
        int settled,
        List<GateClosure> closures,
        List<OpenOrder> openOrders,
        List<QuarterRow> quarters) {

    /**
     * The next gate closure of a market.
     *
     * @param delivery the start of the first delivery period that closes then
     */
    @JsonTypeName("Closure")
    public record GateClosure(String market, Instant at, Instant delivery) {}

    /**
     * An order without a result yet. A day-ahead order is a curve, from the smallest volume at its highest limit price
     * to the largest volume at its lowest. A sale is negative.
     */
    public record OpenOrder(
            String id,
            String pool,
            Market market,
            Instant start,
            Instant end,
            @JsonProperty("least_mw") double minMw,
            @JsonProperty("most_mw") double maxMw,
            double highestEurMwh,
            double lowestEurMwh) {}

    public static TradingView of(
            DeskReadModel readModel, MarketPolicy marketPolicy, List<String> poolIds, LocalDate day) {
        Instant now = readModel.now();
        MarketRules market = readModel.fleet().market();
        long first = market.firstQuarterOf(day);
        long end = market.firstQuarterOf(day.plusDays(1));
        var series = SeriesWindow.of(readModel, first, end);
        List<QuarterRow> quarters = LongStream.range(first, end)
                .mapToObj(quarter -> QuarterRow.of(readModel, poolIds, quarter, series))
                .toList();
        List<LedgerEntry> entries = LongStream.range(first, end)
                .boxed()
                .flatMap(quarter -> QuarterRow.ledgerEntries(readModel, poolIds, quarter))
                .toList();
        Map<String, BigDecimal> cashEur = new LinkedHashMap<>();
        LedgerEntries.MARKETS.forEach((name, cash) -> cashEur.put(
                LedgerEntries.keyOf(name), entries.stream().map(cash).reduce(BigDecimal.ZERO, BigDecimal::add)));
        cashEur.put("total", cashEur.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add));
        return new TradingView(
                RunningQuarter.of(readModel, poolIds, now),
                day,
                cashEur,
                (int) quarters.stream().filter(row -> row.standing() != null).count(),
                (int) quarters.stream()
                        .filter(row -> row.standing() == Standing.SETTLED)
                        .count(),
                closures(market, marketPolicy, now),
                openOrders(readModel, poolIds, now),
                quarters);
    }

    private static List<GateClosure> closures(MarketRules market, MarketPolicy marketPolicy, Instant now) {
        LocalDate tomorrow = market.dayOf(now).plusDays(1);
        LocalDate day = market.dayAheadClosure(tomorrow).isAfter(now) ? tomorrow : tomorrow.plusDays(1);
        List<GateClosure> closures = new ArrayList<>(List.of(
                new GateClosure("day_ahead", market.dayAheadClosure(day), Quarters.start(market.firstQuarterOf(day)))));
        if (marketPolicy.tradesIntraday()) {
            Instant delivery = Quarters.start(market.firstOpenIntradayQuarter(now));
            closures.add(new GateClosure(
                    "intraday", delivery.minusSeconds(60L * market.wholesale().intradayClosureMinutes()), delivery));
        }
        if (marketPolicy.joinsBalancing()) {
            Instant delivery = Quarters.start(market.firstOpenAfrrQuarter(now));
            closures.add(new GateClosure(
                    "afrr", delivery.minusSeconds(60L * market.balancing().closureMinutes()), delivery));
        }
        closures.sort(Comparator.comparing(GateClosure::at));
        return closures;
    }

    /** An order is open until its product has a result, or its delivery begins. */
    private static List<OpenOrder> openOrders(DeskReadModel readModel, List<String> poolIds, Instant now) {
        return readModel
                .all(ViewTable.ORDERS, Order.class)
                .filter(order -> poolIds.contains(order.getPoolId())
                        && order.getStart().isAfter(now)
                        && !order.getPoints().isEmpty())
                .filter(order -> readModel
                        .findForQuarter(
                                ViewTable.FILLS,
                                order.getPoolId() + "/" + order.getMarket(),
                                Quarters.of(order.getStart()),
                                Fill.class)
                        .isEmpty())
                .sorted(Comparator.comparing(Order::getStart).thenComparing(Order::getId))
                .map(order -> {
                    OrderPoint first = order.getPoints().get(0);
                    OrderPoint last = order.getPoints().get(order.getPoints().size() - 1);
                    return new OpenOrder(
                            order.getId(),
                            order.getPoolId(),
                            order.getMarket(),
                            order.getStart(),
                            order.getEnd(),
                            first.getMw(),
                            last.getMw(),
                            first.getEurMwh(),
                            last.getEurMwh());
                })
                .toList();
    }
}
