package io.headroom.worker.internal.planning.asset;

import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.plant.DemandCurve;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Trajectory;
import io.headroom.schemas.CurvePoint;
import io.headroom.schemas.ProductCurve;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** Works out how much power an asset would buy at any day-ahead price, from the value of what it has stored. */
final class BidCurves {
    private static final double KJ_PER_MWH = 3.6e6;

    private BidCurves() {}

    /**
     * A curve for each product of the delivery day that the plan reaches.
     *
     * @param damping the share of a price surprise that the whole day is expected to have
     */
    static List<ProductCurve> of(AssetPlan plan, LocalDate day, MarketRules market, double damping) {
        List<ProductCurve> products = new ArrayList<>();
        int length = market.quartersPerProduct(day);
        int steps = plan.steps().size();
        for (long quarter = market.firstQuarterOf(day);
                quarter < market.firstQuarterOf(day.plusDays(1));
                quarter += length) {
            long first = quarter - Quarters.of(plan.start().time());
            if (first + length > 0 && first < steps) {
                products.add(new ProductCurve(
                        Quarters.start(quarter),
                        Quarters.start(quarter + length),
                        points(plan, (int) Math.max(0, first), (int) Math.min(steps, first + length), damping)));
            }
        }
        return products;
    }

    private static List<CurvePoint> points(AssetPlan plan, int first, int end, double damping) {
        List<Trajectory.Step> steps = plan.steps().subList(first, end);
        PricedOutlook priced = plan.priced();
        double powerFactor = plan.state().getPowerFactor();
        int index = priced.stepOf(steps.get(0).start());
        if (Double.isNaN(priced.objective().marketEurMwh(index, 0))
                || priced.outlook().getPriceSigmaEurMwh().get(index) == 0) {
            // The price is already known, or has no weight, so the plan itself is the bid.
            double plannedKw = steps.stream()
                    .mapToDouble(Trajectory.Step::meanKw)
                    .average()
                    .orElseThrow();
            return List.of(new CurvePoint(Double.MAX_VALUE, plannedKw * powerFactor));
        }
        double expectedEurMwh = steps.stream()
                .mapToDouble(step -> priced.priceEurMwh(step.start()))
                .average()
                .orElseThrow();
        double mwhPerKw = steps.stream().mapToDouble(Trajectory.Step::seconds).sum() / KJ_PER_MWH;
        // When one product clears above its forecast the others tend to as well, so stored energy gains value too.
        return DemandCurve.of(plan.trajectory().constantPowers(first, end), mwhPerKw).stream()
                .map(point -> new CurvePoint(
                        expectedEurMwh
                                + (priced.objective().marketEurMwh(index, point.eurMwh()) - expectedEurMwh)
                                        / Math.max(1e-3, 1 - damping),
                        point.kw() * powerFactor))
                .toList();
    }
}
