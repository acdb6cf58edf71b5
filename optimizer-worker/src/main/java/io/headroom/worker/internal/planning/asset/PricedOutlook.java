package io.headroom.worker.internal.planning.asset;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Objective;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Horizon;
import io.headroom.plant.StepTariff;
import io.headroom.schemas.NearTerms;
import io.headroom.schemas.Outlook;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** An asset's outlook, with its prices turned into the tariffs that the planner minimises. */
public final class PricedOutlook {
    private final Asset asset;
    private final Outlook outlook;
    private final WeightedObjective objective;
    private final List<StepTariff> tariffs;

    public PricedOutlook(Asset asset, MarketPolicy policy, Outlook outlook) {
        this.asset = asset;
        this.outlook = outlook;
        objective = new WeightedObjective(
                asset,
                policy.strategy() == Strategy.LEAST_ENERGY
                        ? Objective.ENERGY
                        : asset.planning().objective(),
                outlook.getTaxEurMwh(),
                outlook.getPriceEurMwh(),
                outlook.getCo2GKwh());
        tariffs = IntStream.range(0, outlook.getPriceEurMwh().size())
                .mapToObj(step -> step < outlook.getPositionKw().size()
                        ? objective.tariffWithPosition(
                                step,
                                outlook.getPositionKw().get(step),
                                outlook.getBuyEurMwh().get(step),
                                outlook.getSellEurMwh().get(step))
                        : objective.flatTariff(step, outlook.getPriceEurMwh().get(step)))
                .toList();
    }

    /** The planning problem, given the ids of the actuators that may not run. */
    public Horizon horizon(Set<String> unavailable) {
        return new Horizon(
                outlook.getStart(),
                conditionsByStep(),
                tariffs,
                outlook.getCautionM().stream().mapToDouble(Double::doubleValue).toArray(),
                asset.planning().forecastMarginEurMwh(),
                asset.model().factors(outlook.getFactors()),
                asset.connection().limitKw(),
                unavailable,
                asset.planning().gridSpacing(),
                outlook.getEndLevel() == null ? OptionalDouble.empty() : OptionalDouble.of(outlook.getEndLevel()));
    }

    Outlook outlook() {
        return outlook;
    }

    WeightedObjective objective() {
        return objective;
    }

    /** The step of the outlook that holds the instant. */
    int stepOf(Instant time) {
        return (int) (Quarters.of(time) - Quarters.of(outlook.getStart()));
    }

    double priceEurMwh(Instant time) {
        return outlook.getPriceEurMwh().get(stepOf(time));
    }

    /** The tariff of each step, with a trigger's newer terms for the first few. */
    IntFunction<StepTariff> tariffsWith(List<NearTerms> near) {
        return step -> {
            StepTariff tariff = tariffs.get(step);
            for (NearTerms terms : near) {
                if (stepOf(terms.getStart()) == step) {
                    tariff = withTerms(tariff, step, terms);
                }
            }
            return tariff;
        };
    }

    private StepTariff withTerms(StepTariff tariff, int step, NearTerms terms) {
        double positionKw = Objects.requireNonNullElse(terms.getPositionKw(), tariff.positionKw());
        StepTariff priced = terms.getBuyEurMwh() == null || terms.getSellEurMwh() == null
                ? tariff
                : objective.tariffWithPosition(step, positionKw, terms.getBuyEurMwh(), terms.getSellEurMwh());
        return new StepTariff(
                priced.buyEurMwh(),
                priced.sellEurMwh(),
                positionKw,
                priced.followEurMw2h(),
                Objects.requireNonNullElse(terms.getMinKw(), 0.0),
                Objects.requireNonNullElse(terms.getMaxKw(), Double.POSITIVE_INFINITY));
    }

    private List<double[]> conditionsByStep() {
        List<List<Double>> columns = asset.model().conditionNames().stream()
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
}
