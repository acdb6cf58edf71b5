package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.basin.Step;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.worker.internal.planner.Problem;
import io.headroom.worker.internal.planner.Tariff;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A stretch of series that is taken as known, for planning one asset once. If the series hold a position, the plan
 * deviates from it at their buy and sell prices, which default to the day-ahead price.
 */
public record KnownWindow(Asset asset, SeriesSet data, long firstQuarter, int steps) {
    private static final String POSITION = "position_kw";
    private static final String BUY = "buy_eur_mwh";
    private static final String SELL = "sell_eur_mwh";

    public KnownWindow {
        for (String name : new Policy(Strategy.SPOT, false, false, false).seriesFor(asset)) {
            data.require(name, firstQuarter, firstQuarter + steps);
        }
        long boughtEnd = data.get(POSITION).coveredUntil(firstQuarter, firstQuarter + steps);
        long lastBought = LongStream.range(firstQuarter, firstQuarter + steps)
                .filter(data.get(POSITION)::has)
                .max()
                .orElse(firstQuarter - 1);
        Stream.of(POSITION, BUY, SELL)
                .filter(data::has)
                .forEach(name -> data.require(name, firstQuarter, Math.max(boughtEnd, lastBought + 1)));
    }

    public Problem problem(OptionalDouble endAtMostM) {
        var objectives = new Objectives(
                asset,
                asset.planning().objective(),
                column(SeriesNames.DAY_AHEAD),
                asset.planning().objective().co2() > 0 ? column(SeriesNames.CO2) : List.of());
        List<Weather> weather = new ArrayList<>();
        List<Tariff> tariffs = new ArrayList<>();
        for (int step = 0; step < steps; step++) {
            long quarter = firstQuarter + step;
            weather.add(asset.basin().surroundings().at(data, quarter));
            tariffs.add(
                    data.get(POSITION).has(quarter)
                            ? objectives.bought(
                                    step, data.get(POSITION).at(quarter), price(BUY, quarter), price(SELL, quarter))
                            : objectives.open(step, price(SeriesNames.DAY_AHEAD, quarter)));
        }
        return new Problem(
                asset.basin(),
                Quarters.start(firstQuarter),
                Quarters.SECONDS,
                weather,
                tariffs,
                new double[steps],
                0,
                asset.connection().limitKw(),
                asset.planning().gridM(),
                endAtMostM);
    }

    public double priceEurMwh(Instant time) {
        return price(SeriesNames.DAY_AHEAD, Quarters.of(time));
    }

    /** Cash: energy at its prices, and the surcharge. Start costs are wear, and not in it. */
    public double costEur(List<Step> plan) {
        double eur = 0;
        for (Step step : plan) {
            long quarter = Quarters.of(step.start());
            eur += step.energyMwh() * asset.planning().surchargeEurMwh();
            if (data.get(POSITION).has(quarter)) {
                double positionKw = data.get(POSITION).at(quarter);
                eur += positionKw / 1000 * Quarters.HOURS * priceEurMwh(step.start())
                        + Tariff.around(positionKw, price(BUY, quarter), price(SELL, quarter))
                                .costEur(step.powerKw(), step.seconds());
            } else {
                eur += step.energyMwh() * priceEurMwh(step.start());
            }
        }
        return eur;
    }

    private double price(String name, long quarter) {
        return data.get(data.has(name) ? name : SeriesNames.DAY_AHEAD).at(quarter);
    }

    private List<Double> column(String name) {
        return data.get(name).values(firstQuarter, firstQuarter + steps);
    }
}
