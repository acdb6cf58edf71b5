package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Objective;
import io.headroom.domain.internal.market.StepTariff;
import java.util.List;

/** Turns an asset's objective into the tariffs that the planner minimises, all in euros. */
final class WeightedObjective {
    /** The scale of an objective that does not depend on prices. */
    private static final double PRICELESS_EUR_MWH = 100;

    private final Objective weights;
    private final double surchargeEurMwh;
    private final double withVat;
    private final double scaleEurMwh;
    private final List<Double> co2GKwh;
    private final double meanCo2GKwh;
    private final double followEurMw2h;

    /** @param co2GKwh may be empty if the objective gives it no weight */
    WeightedObjective(
            Asset asset, Objective objective, double taxEurMwh, List<Double> pricesEurMwh, List<Double> co2GKwh) {
        double sum = objective.cost() + objective.energy() + objective.co2() + objective.follow();
        weights = new Objective(
                objective.cost() / sum, objective.energy() / sum, objective.co2() / sum, objective.follow() / sum);
        surchargeEurMwh = taxEurMwh;
        withVat = 1 + asset.planningSettings().levies().vat();
        scaleEurMwh = weights.cost() == 0
                ? PRICELESS_EUR_MWH
                : Math.max(
                        1,
                        pricesEurMwh.stream()
                                .mapToDouble(price -> Math.abs(withVat * price + surchargeEurMwh))
                                .average()
                                .orElse(0));
        this.co2GKwh = co2GKwh;
        meanCo2GKwh = Math.max(
                1, co2GKwh.stream().mapToDouble(Double::doubleValue).average().orElse(0));
        double stationMw = asset.model().nominalPowerKw() / 1000;
        followEurMw2h = weights.follow() == 0 || stationMw == 0 ? 0 : weights.follow() * scaleEurMwh / stationMw;
    }

    /** For a step that has no position yet. */
    StepTariff open(int step, double eurMwh) {
        return StepTariff.flat(weighed(step, eurMwh));
    }

    StepTariff bought(int step, double positionKw, double buyEurMwh, double sellEurMwh) {
        return new StepTariff(
                weighed(step, buyEurMwh),
                weighed(step, sellEurMwh),
                positionKw,
                followEurMw2h,
                0,
                Double.POSITIVE_INFINITY);
    }

    /** The market price at which a MWh in this step weighs so much; NaN if prices do not count. */
    double marketEurMwh(int step, double weighedEurMwh) {
        return weights.cost() == 0 ? Double.NaN : (weighedEurMwh - weighed(step, 0)) / (withVat * weights.cost());
    }

    private double weighed(int step, double eurMwh) {
        double cost = weights.cost() == 0 ? 0 : weights.cost() * (withVat * eurMwh + surchargeEurMwh);
        double co2 = weights.co2() == 0 ? 0 : weights.co2() * co2GKwh.get(step) / meanCo2GKwh;
        return cost + scaleEurMwh * (weights.energy() + co2);
    }
}
