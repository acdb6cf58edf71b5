package io.headroom.worker.internal.planning;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Objective;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.market.Tariff;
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
record Pricing(Outlook outlook, Objectives objectives, List<Tariff> tariffs) {
    static Pricing of(Asset asset, Policy policy, Outlook outlook) {
        Objective objective = policy.strategy() == Strategy.LEAST_ENERGY
                ? Objective.ENERGY
                : asset.planning().objective();
        var objectives = new Objectives(
                asset, objective, outlook.getTaxEurMwh(), outlook.getPriceEurMwh(), outlook.getCo2GKwh());
        return new Pricing(
                outlook,
                objectives,
                IntStream.range(0, outlook.getPriceEurMwh().size())
                        .mapToObj(step -> step < outlook.getPositionKw().size()
                                ? objectives.bought(
                                        step,
                                        outlook.getPositionKw().get(step),
                                        outlook.getBuyEurMwh().get(step),
                                        outlook.getSellEurMwh().get(step))
                                : objectives.open(step, outlook.getPriceEurMwh().get(step)))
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
    IntFunction<Tariff> tariffsWith(List<NearTerms> near) {
        return step -> {
            Tariff tariff = tariffs.get(step);
            for (NearTerms terms : near) {
                if (stepOf(terms.getStart()) == step) {
                    tariff = with(tariff, step, terms);
                }
            }
            return tariff;
        };
    }

    private Tariff with(Tariff tariff, int step, NearTerms terms) {
        double positionKw = Objects.requireNonNullElse(terms.getPositionKw(), tariff.positionKw());
        Tariff priced = terms.getBuyEurMwh() == null || terms.getSellEurMwh() == null
                ? tariff
                : objectives.bought(step, positionKw, terms.getBuyEurMwh(), terms.getSellEurMwh());
        return new Tariff(
                priced.buyEurMwh(),
                priced.sellEurMwh(),
                positionKw,
                priced.followEurMw2h(),
                Objects.requireNonNullElse(terms.getMinKw(), 0.0),
                Objects.requireNonNullElse(terms.getMaxKw(), Double.POSITIVE_INFINITY));
    }
}
