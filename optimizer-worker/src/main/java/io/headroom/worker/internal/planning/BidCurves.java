package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.CurvePoint;
import io.headroom.schemas.ProductCurve;
import io.headroom.worker.internal.planner.DemandCurves;
import io.headroom.worker.internal.planner.PlannedStep;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** An asset's day-ahead demand for one delivery day, from the price of its stored water. */
final class BidCurves {
    private BidCurves() {}

    static List<ProductCurve> of(
            Solved solved,
            List<PlannedStep> plan,
            LocalDate day,
            MarketRules market,
            double damping,
            double powerFactor) {
        List<ProductCurve> products = new ArrayList<>();
        int length = market.quartersPerProduct(day);
        for (long quarter = market.firstQuarterOf(day);
                quarter < market.firstQuarterOf(day.plusDays(1));
                quarter += length) {
            long first = quarter - Quarters.of(plan.get(0).step().start());
            if (first + length > 0 && first < plan.size()) {
                List<PlannedStep> steps =
                        plan.subList((int) Math.max(0, first), (int) Math.min(plan.size(), first + length));
                products.add(new ProductCurve(
                        Quarters.start(quarter),
                        Quarters.start(quarter + length),
                        points(solved, steps, damping, powerFactor)));
            }
        }
        return products;
    }

    private static List<CurvePoint> points(Solved solved, List<PlannedStep> steps, double damping, double powerFactor) {
        int index = solved.problem().stepOf(steps.get(0).step().start());
        double expectedEurMwh = steps.stream()
                .mapToDouble(step -> solved.priceEurMwh(step.step().start()))
                .average()
                .orElseThrow();
        if (Double.isNaN(solved.objectives().marketEurMwh(index, 0))
                || solved.outlook().getPriceSigmaEurMwh().get(index) == 0) {
            // The price is known or does not count, so the plan itself is the bid.
            double plannedKw = steps.stream()
                    .mapToDouble(step -> step.step().powerKw())
                    .average()
                    .orElseThrow();
            return List.of(new CurvePoint(Double.MAX_VALUE, plannedKw * powerFactor));
        }
        // When one hour clears dearer than forecast the others tend to as well, and the water's price rises with them.
        return DemandCurves.of(solved.value(), steps).stream()
                .map(point -> new CurvePoint(
                        expectedEurMwh
                                + (solved.objectives().marketEurMwh(index, point.getEurMwh()) - expectedEurMwh)
                                        / Math.max(1e-3, 1 - damping),
                        point.getKw() * powerFactor))
                .toList();
    }
}
