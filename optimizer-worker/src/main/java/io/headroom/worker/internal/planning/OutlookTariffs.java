package io.headroom.worker.internal.planning;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Objective;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.market.StepTariff;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.NearTerms;
import io.headroom.schemas.Outlook;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** An outlook's prices as the tariffs that a planner minimises. */
record OutlookTariffs(Outlook outlook, WeightedObjective weightedObjective, List<StepTariff> tariffs) {
    static OutlookTariffs of(Asset asset, MarketPolicy marketPolicy, Outlook outlook) {
        Objective objective = marketPolicy.strategy() == Strategy.LEAST_ENERGY
                ? Objective.ENERGY
                : asset.planningSettings().objective();
        var weightedObjective = new WeightedObjective(
                asset, objective, outlook.getTaxEurMwh(), outlook.getPriceEurMwh(), outlook.getCo2GKwh());
        return new OutlookTariffs(
                outlook,
                weightedObjective,
                IntStream.range(0, outlook.getPriceEurMwh().size())
                        .mapToObj(step -> step < outlook.getPositionKw().size()
                                ? weightedObjective.bought(
                                        step,
                                        outlook.getPositionKw().get(step),
                                        outlook.getBuyEurMwh().get(step),
                                        outlook.getSellEurMwh().get(step))
                                : weightedObjective.open(
                                        step, outlook.getPriceEurMwh().get(step)))
                        .toList());
    }

    /** The step that holds the instant. */
    int stepOf(Instant time) {
        return (int) (Quarters.of(time) - Quarters.of(outlook.getStart()));
    }

    double priceEurMwh(Instant time) {
        return outlook.getPriceEurMwh().get(stepOf(time));
    }

    /** By step, in the order of the names. */
    List<double[]> conditions(List<String> names) {
        List<List<Double>> columns = names.stream()
                .map(name -> requireNonNull(outlook.getConditions().get(name), name))
                .toList();
        List<double[]> conditions = new ArrayList<>();
        for (int step = 0; step < tariffs.size(); step++) {
            double[] row = new double[columns.size()];
            for (int i = 0; i < row.length; i++) {
                row[i] = columns.get(i).get(step);
            }
            conditions.add(row);
        }
        return conditions;
    }

    OptionalDouble endLevel() {
        return outlook.getEndLevel() == null ? OptionalDouble.empty() : OptionalDouble.of(outlook.getEndLevel());
    }

    /** With a trigger's newer terms for the first few steps. */
    IntFunction<StepTariff> tariffsWith(List<NearTerms> near) {
        return step -> {
            StepTariff stepTariff = tariffs.get(step);
            for (NearTerms terms : near) {
                if (stepOf(terms.getStart()) == step) {
                    stepTariff = with(stepTariff, step, terms);
                }
            }
            return stepTariff;
        };
    }

    private StepTariff with(StepTariff stepTariff, int step, NearTerms terms) {
        double positionKw = Objects.requireNonNullElse(terms.getPositionKw(), stepTariff.positionKw());
        StepTariff priced = terms.getBuyEurMwh() == null || terms.getSellEurMwh() == null
                ? stepTariff
                : weightedObjective.bought(step, positionKw, terms.getBuyEurMwh(), terms.getSellEurMwh());
        return new StepTariff(
                priced.buyEurMwh(),
                priced.sellEurMwh(),
                positionKw,
                priced.followEurMw2h(),
                Objects.requireNonNullElse(terms.getMinKw(), 0.0),
                Objects.requireNonNullElse(terms.getMaxKw(), Double.POSITIVE_INFINITY));
    }
}
