package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.CurvePoint;
import io.headroom.schemas.PlanStep;
import io.headroom.schemas.ProductCurve;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** An asset's day-ahead demand for one delivery day, from the price of its stored water. */
final class BidCurves {
    private BidCurves() {}

    static List<ProductCurve> of(
            AssetPlan assetPlan,
            List<PlanStep> plan,
            LocalDate day,
            MarketRules market,
            double damping,
            double powerFactor) {
        List<ProductCurve> products = new ArrayList<>();
        int length = market.quartersPerProduct(day);
        for (long quarter = market.firstQuarterOf(day);
                quarter < market.firstQuarterOf(day.plusDays(1));
                quarter += length) {
            long first = quarter - Quarters.of(plan.get(0).getTime());
            if (first + length > 0 && first < plan.size()) {
                int from = (int) Math.max(0, first);
                int end = (int) Math.min(plan.size(), first + length);
                products.add(new ProductCurve(
                        Quarters.start(quarter),
                        Quarters.start(quarter + length),
                        points(assetPlan, plan, from, end, damping, powerFactor)));
            }
        }
        return products;
    }

    private static List<CurvePoint> points(
            AssetPlan assetPlan, List<PlanStep> plan, int from, int end, double damping, double powerFactor) {
        List<PlanStep> steps = plan.subList(from, end);
        OutlookTariffs outlookTariffs = assetPlan.pricing();
        int index = outlookTariffs.stepOf(steps.get(0).getTime());
        double expectedEurMwh =
                steps.stream().mapToDouble(PlanStep::getPriceEurMwh).average().orElseThrow();
        if (Double.isNaN(outlookTariffs.weightedObjective().marketEurMwh(index, 0))
                || outlookTariffs.outlook().getPriceSigmaEurMwh().get(index) == 0) {
            // The price is known or does not count, so the plan itself is the bid.
            double plannedKw =
                    steps.stream().mapToDouble(PlanStep::getPowerKw).average().orElseThrow();
            return List.of(new CurvePoint(Double.MAX_VALUE, plannedKw * powerFactor));
        }
        // When one hour clears dearer than forecast the others tend to as well, and the water's price rises with them.
        return assetPlan.demand(from, end).stream()
                .map(point -> new CurvePoint(
                        expectedEurMwh
                                + (outlookTariffs.weightedObjective().marketEurMwh(index, point.getEurMwh())
                                                - expectedEurMwh)
                                        / Math.max(1e-3, 1 - damping),
                        point.getKw() * powerFactor))
                .toList();
    }
}
