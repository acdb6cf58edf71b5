package io.headroom.worker.internal.trading;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateFlag;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.engine.internal.stage.StateValue;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.BidCurve;
import io.headroom.schemas.CurvePoint;
import io.headroom.schemas.Market;
import io.headroom.schemas.Order;
import io.headroom.schemas.OrderPoint;
import io.headroom.schemas.ProductCurve;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.worker.internal.pool.LaddersAndBids;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;

/** Adds the members' demand curves up into one day-ahead order for each product, once for each delivery day. */
final class DayAheadOrders {
    /** The orders go out at most this long after the first curve, even if other members' curves are missing. */
    private static final Duration CURVE_WAIT = Duration.ofMinutes(5);

    private static final int KEPT_DAYS = 3;

    private final MarketRules market;
    private final Pool pool;
    private final LaddersAndBids laddersAndBids;

    private final StateTable<BidCurve> curves;
    private final OrderRounding rounding;

    /** The last delivery day for which the orders have been sent. */
    private final StateValue<LocalDate> lastOrderedDay;

    /** Set while tomorrow's auction is over and no member has sent a curve for it. */
    private final StateFlag missedAuction;

    DayAheadOrders(MarketRules market, Pool pool, LaddersAndBids laddersAndBids, KeyedState state) {
        this.market = market;
        this.pool = pool;
        this.laddersAndBids = laddersAndBids;
        lastOrderedDay = state.date("ordered day", LocalDate.MIN);
        missedAuction = state.flag("missed auction");
        curves = state.table(BidCurve.class);
        rounding = new OrderRounding(market.wholesale(), pool.trading());
    }

    void update(BidCurve curve) {
        if (curve.getDay().isAfter(lastOrderedDay.get())) {
            curves.putIfNewer(id(curve.getDay(), curve.getAssetId()), curve, Comparator.comparing(BidCurve::getTime));
        }
    }

    void orderIfDue(Instant now, Consumer<SpecificRecord> out) {
        LocalDate today = market.dayOf(now);
        for (LocalDate day : List.of(today, today.plusDays(1))) {
            if (day.isAfter(lastOrderedDay.get())) {
                orderIfDue(day, now, out);
            }
        }
        curves.removeBefore(today.toEpochDay() - KEPT_DAYS);
    }

    /**
     * Returns the power that the asset's curve demands in the quarter-hour at this price, or zero if it sent no curve.
     */
    double demandKw(Asset asset, Instant quarterStart, double eurMwh) {
        BidCurve curve = curves.get(id(market.dayOf(quarterStart), asset.id()));
        double kw = 0;
        for (ProductCurve product : curve == null ? List.<ProductCurve>of() : curve.getProducts()) {
            if (!quarterStart.isBefore(product.getStart()) && quarterStart.isBefore(product.getEnd())) {
                for (CurvePoint point : product.getPoints()) {
                    kw = rounding.eurMwh(point.getEurMwh()) >= eurMwh ? point.getKw() : kw;
                }
            }
        }
        return kw;
    }

    private void orderIfDue(LocalDate day, Instant now, Consumer<SpecificRecord> out) {
        List<BidCurve> received = curves.between(day.toEpochDay(), day.toEpochDay() + 1);
        if (received.isEmpty()) {
            if (day.isAfter(market.dayOf(now))
                    && laddersAndBids.members().stream()
                            .anyMatch(asset -> !asset.model().actuators().isEmpty())
                    && missedAuction.updateAndDetectRise(now.isAfter(market.dayAheadPublication(day)))) {
                out.accept(Alarms.of(
                        AlarmKind.ORDER_FAILED,
                        pool.id(),
                        now,
                        "no day-ahead bid was made for " + day
                                + ", so the energy of that day will be settled as a deviation"));
            }
            return;
        }
        long expected = laddersAndBids.members().stream()
                .filter(asset -> laddersAndBids.step(asset, Quarters.of(now)) != null)
                .count();
        boolean isComplete = laddersAndBids.hasAllLaddersOf(Quarters.of(now)) && received.size() >= expected;
        if (isComplete
                || received.stream()
                        .anyMatch(curve -> !curve.getTime().plus(CURVE_WAIT).isAfter(now))) {
            lastOrderedDay.set(day);
            Map<Instant, List<ProductCurve>> byProduct = received.stream()
                    .flatMap(curve -> curve.getProducts().stream())
                    .collect(Collectors.groupingBy(ProductCurve::getStart, TreeMap::new, Collectors.toList()));
            byProduct.forEach((start, products) -> out.accept(new Order(
                    pool.id() + ":da:" + start,
                    pool.id(),
                    Market.DAY_AHEAD,
                    now,
                    start,
                    products.get(0).getEnd(),
                    summed(products))));
        }
    }

    private List<OrderPoint> summed(List<ProductCurve> products) {
        NavigableMap<Double, Double> extraKwByPrice = new TreeMap<>(Comparator.reverseOrder());
        for (ProductCurve product : products) {
            double kw = 0;
            for (CurvePoint point : product.getPoints()) {
                if (point.getEurMwh() >= rounding.lowestEurMwh()) {
                    extraKwByPrice.merge(rounding.eurMwh(point.getEurMwh()), point.getKw() - kw, Double::sum);
                }
                kw = point.getKw();
            }
        }
        List<OrderPoint> points = new ArrayList<>();
        double totalKw = 0;
        for (var step : extraKwByPrice.entrySet()) {
            totalKw += step.getValue();
            if (rounding.mw(totalKw)
                    > (points.isEmpty() ? 0 : points.get(points.size() - 1).getMw())) {
                points.add(new OrderPoint(step.getKey(), rounding.mw(totalKw)));
            }
        }
        return points;
    }

    private static String id(LocalDate day, String assetId) {
        return StateTable.id(day.toEpochDay()) + "/" + assetId;
    }
}
