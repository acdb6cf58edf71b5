package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Objective;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.NearTerms;
import io.headroom.schemas.Outlook;
import io.headroom.worker.internal.planner.Problem;
import io.headroom.worker.internal.planner.Tariff;
import io.headroom.worker.internal.planner.WaterValue;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntFunction;

/** An outlook with its backward pass, which serves every trigger until the outlook or the set of working pumps changes. */
record Solved(Outlook outlook, Set<String> pumpsOut, Objectives objectives, WaterValue value) {

    static Solved of(Asset asset, Objective objective, Outlook outlook, Set<String> pumpsOut) {
        var objectives = new Objectives(asset, objective, outlook.getPriceEurMwh(), outlook.getCo2GKwh());
        List<Weather> weather = new ArrayList<>();
        List<Tariff> tariffs = new ArrayList<>();
        for (int step = 0; step < outlook.getInflowM3s().size(); step++) {
            weather.add(new Weather(
                    outlook.getInflowM3s().get(step),
                    outlook.getOuterLevelM().get(step),
                    outlook.getWindSetUpM().get(step)));
            tariffs.add(
                    step < outlook.getPositionKw().size()
                            ? objectives.bought(
                                    step,
                                    outlook.getPositionKw().get(step),
                                    outlook.getBuyEurMwh().get(step),
                                    outlook.getSellEurMwh().get(step))
                            : objectives.open(step, outlook.getPriceEurMwh().get(step)));
        }
        double[] cautionM =
                outlook.getCautionM().stream().mapToDouble(Double::doubleValue).toArray();
        var problem = new Problem(
                asset.basin().without(pumpsOut),
                outlook.getStart(),
                Quarters.SECONDS,
                weather,
                tariffs,
                cautionM,
                asset.planning().cautionEurMwh(),
                asset.connection().limitKw(),
                asset.planning().gridM(),
                OptionalDouble.empty());
        return new Solved(outlook, pumpsOut, objectives, new WaterValue(problem));
    }

    Problem problem() {
        return value.problem();
    }

    double priceEurMwh(Instant time) {
        return outlook.getPriceEurMwh().get(problem().stepOf(time));
    }

    /** The problem's tariffs, with a trigger's newer terms for the first few steps. */
    IntFunction<Tariff> tariffsWith(List<NearTerms> near) {
        return step -> {
            Tariff tariff = problem().tariffs().get(step);
            for (NearTerms terms : near) {
                if (problem().stepOf(terms.getStart()) == step) {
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
