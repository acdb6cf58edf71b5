package io.headroom.worker.internal.planning.asset;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Objective;
import io.headroom.plant.StepTariff;
import java.util.List;

/** Expresses an asset's weights on cost, energy, CO2 and following its position as one price in euros for each step. */
final class WeightedObjective {
    /** The price that scales an objective in which cost has no weight. */
    private static final double NOMINAL_EUR_MWH = 100;

    private final Objective weights;
    private final double taxEurMwh;
    private final double vatFactor;
    private final double scaleEurMwh;
    private final List<Double> co2GKwh;
    private final double meanCo2GKwh;
    private final double followEurMw2h;

    /** @param co2GKwh the carbon intensity of each step; it may be empty if CO2 has no weight */
    WeightedObjective(
            Asset asset, Objective objective, double taxEurMwh, List<Double> pricesEurMwh, List<Double> co2GKwh) {
        double sum = objective.cost() + objective.energy() + objective.co2() + objective.follow();
        weights = new Objective(
                objective.cost() / sum, objective.energy() / sum, objective.co2() / sum, objective.follow() / sum);
        this.taxEurMwh = taxEurMwh;
        vatFactor = 1 + asset.planning().levies().vat();
        double meanEurMwh = pricesEurMwh.stream()
                .mapToDouble(price -> Math.abs(vatFactor * price + taxEurMwh))
                .average()
                .orElse(0);
        scaleEurMwh = weights.cost() == 0 ? NOMINAL_EUR_MWH : Math.max(1, meanEurMwh);
        this.co2GKwh = co2GKwh;
        meanCo2GKwh = Math.max(
                1, co2GKwh.stream().mapToDouble(Double::doubleValue).average().orElse(0));
        double plantMw = asset.model().nominalPowerKw() / 1000;
        followEurMw2h = weights.follow() == 0 || plantMw == 0 ? 0 : weights.follow() * scaleEurMwh / plantMw;
    }

    /** The tariff of a step for which nothing has been bought yet. */
    StepTariff flatTariff(int step, double eurMwh) {
        return StepTariff.flat(weightedEurMwh(step, eurMwh));
    }

    /** The tariff of a step in which any deviation from the position is bought or sold at the given prices. */
    StepTariff tariffWithPosition(int step, double positionKw, double buyEurMwh, double sellEurMwh) {
        return new StepTariff(
                weightedEurMwh(step, buyEurMwh),
                weightedEurMwh(step, sellEurMwh),
                positionKw,
                followEurMw2h,
                0,
                Double.POSITIVE_INFINITY);
    }

    /** Converts a weighted price in a step back to a market price; NaN if cost has no weight. */
    double marketEurMwh(int step, double weightedEurMwh) {
        return weights.cost() == 0
                ? Double.NaN
                : (weightedEurMwh - weightedEurMwh(step, 0)) / (vatFactor * weights.cost());
    }

    private double weightedEurMwh(int step, double marketEurMwh) {
        double cost = weights.cost() == 0 ? 0 : weights.cost() * (vatFactor * marketEurMwh + taxEurMwh);
        double co2 = weights.co2() == 0 ? 0 : weights.co2() * co2GKwh.get(step) / meanCo2GKwh;
        return cost + scaleEurMwh * (weights.energy() + co2);
    }
}
