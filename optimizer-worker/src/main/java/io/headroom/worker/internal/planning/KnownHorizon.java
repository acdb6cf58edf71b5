package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.market.Levies;
import io.headroom.domain.internal.market.Money;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.plant.Horizon;
import io.headroom.plant.StepTariff;
import io.headroom.schemas.Outlook;
import io.headroom.worker.internal.planning.asset.PricedOutlook;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A period in which all series are taken as known, for planning one asset once. If the series hold a position, the plan
 * deviates from it at their buy and sell prices, which default to the day-ahead price.
 */
public record KnownHorizon(FleetIndex fleet, Asset asset, SeriesSet data, long firstQuarter, int steps) {
    private static final String POSITION = "position_kw";
    private static final String BUY = "buy_eur_mwh";
    private static final String SELL = "sell_eur_mwh";
    static final MarketPolicy POLICY = new MarketPolicy(Strategy.SPOT, false, false, false);

    public KnownHorizon {
        for (String name : POLICY.seriesFor(fleet, asset)) {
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

    /** The planning problem, with all actuators available. */
    public Horizon horizon(OptionalDouble endValue) {
        return new PricedOutlook(asset, POLICY, outlook(endValue.isPresent() ? endValue.getAsDouble() : null))
                .horizon(Set.of());
    }

    /** What this power in each step costs at its prices, with the levies. Start costs are wear, and are left out. */
    public double costEur(double[] powerKw) {
        Levies levies = asset.planning().levies();
        double eur = 0;
        for (int step = 0; step < powerKw.length; step++) {
            long quarter = firstQuarter + step;
            double positionKw =
                    data.get(POSITION).has(quarter) ? data.get(POSITION).at(quarter) : powerKw[step];
            eur += positionKw
                    / 1000
                    * Quarters.HOURS
                    * data.get(SeriesNames.DAY_AHEAD).at(quarter);
            if (data.get(POSITION).has(quarter)) {
                eur += StepTariff.withPosition(
                                positionKw,
                                prices(BUY).at(quarter),
                                prices(SELL).at(quarter))
                        .costEur(powerKw[step], Quarters.SECONDS);
            }
        }
        long usedWh = Math.round(Arrays.stream(powerKw).sum() * 1000 * Quarters.HOURS);
        return (1 + levies.vat()) * eur + Money.eur(levies.tax(0, usedWh)).doubleValue();
    }

    Outlook outlook(@Nullable Double endLevel) {
        long end = firstQuarter + steps;
        long boughtEnd = data.get(POSITION).coveredUntil(firstQuarter, end);
        List<double[]> conditions = LongStream.range(firstQuarter, end)
                .mapToObj(quarter -> asset.model().conditions(data, quarter))
                .toList();
        return new Outlook(
                Quarters.start(firstQuarter),
                data.get(SeriesNames.DAY_AHEAD).values(firstQuarter, end),
                Collections.nCopies(steps, 0.0),
                fleet.conditionColumns(asset, data, firstQuarter, conditions),
                Collections.nCopies(steps, 0.0),
                data.get(SeriesNames.CO2)
                        .values(firstQuarter, asset.planning().objective().co2() > 0 ? end : firstQuarter),
                data.get(POSITION).values(firstQuarter, boughtEnd),
                prices(BUY).values(firstQuarter, boughtEnd),
                prices(SELL).values(firstQuarter, boughtEnd),
                Map.of(),
                asset.planning().levies().marginalTaxEurMwh(0),
                endLevel);
    }

    private Series prices(String name) {
        return data.get(data.has(name) ? name : SeriesNames.DAY_AHEAD);
    }
}
