package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.estimate.Belief;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.plant.PlantModel;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Position;
import io.headroom.schemas.internal.records.Trades;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Builds an asset's outlook from its pool's inputs. The horizon ends early if a forecast does. */
final class Outlooks {
    /**
     * A deviation always costs at least this much more than the day-ahead price. So a plan never deviates for a
     * forecast profit, and only puts a deviation where it is expected to cost least.
     */
    private static final double LEAST_SPREAD_EUR_MWH = 5;

    /**
     * The pool's patience, a premium on using more than the position, applies in full until the next forecast is due.
     * It then falls to zero over the same time again.
     */
    private static final double PATIENT_QUARTERS = 6.0 * Quarters.PER_HOUR;

    private final Knowledge knowledge;
    private final Roster roster;
    private final MarketRules market;
    private final Policy policy;
    private final Pool pool;

    Outlooks(Knowledge knowledge, Roster roster, Policy policy, Pool pool) {
        this.knowledge = knowledge;
        this.roster = roster;
        market = roster.market();
        this.policy = policy;
        this.pool = pool;
    }

    /** Returns the name of the first series that the asset needs and that has no value for the quarter-hour. */
    Optional<String> missing(Asset asset, long quarter) {
        return policy.seriesFor(roster, asset).stream()
                .filter(name -> !knowledge.expected().get(name).has(quarter))
                .findFirst();
    }

    Outlook of(Asset asset, long first, Optional<Belief> belief, double taxEurMwh) {
        SeriesSet expected = knowledge.expected();
        List<String> names = policy.seriesFor(roster, asset);
        long end = first + (long) asset.planning().horizonHours() * Quarters.PER_HOUR;
        for (String name : names) {
            end = expected.get(name).coveredUntil(first, end);
        }
        List<double[]> conditions = LongStream.range(first, end)
                .mapToObj(quarter -> asset.model().conditions(expected, quarter))
                .toList();
        belief.ifPresent(found -> IntStream.range(0, conditions.size())
                .forEach(step -> conditions.get(step)[0] =
                        found.load(conditions.get(step)[0], (step + 0.5) * Quarters.SECONDS)));
        Series prices = expected.get(SeriesNames.DAY_AHEAD);
        long boughtEnd = first;
        while (policy.buysAhead()
                && boughtEnd < end
                && (knowledge.dayAhead.series().has(boughtEnd) || knowledge.positions.get(boughtEnd) != null)) {
            boughtEnd++;
        }
        List<Double> cautionM = asset.model() instanceof Basin basin
                ? Caution.metres(
                        basin, first, conditions.stream().map(Weather::of).toList(), knowledge.sigmas())
                : Collections.nCopies(conditions.size(), 0.0);
        // While the weather is uncertain, use beyond the position should wait if it can, since the next forecast may
        // not need it. With aFRR, that premium would only distort the ladder's prices.
        double patienceEurMwh = !policy.balances() && cautionM.stream().anyMatch(metres -> metres > 0)
                ? pool.trading().patienceEurMwh()
                : 0;
        return new Outlook(
                Quarters.start(first),
                listed(first, end, prices::at),
                listed(first, end, knowledge.sigmas().get(SeriesNames.DAY_AHEAD)::at),
                roster.columns(asset, expected, first, conditions),
                cautionM,
                listed(first, names.contains(SeriesNames.CO2) ? end : first, expected.get(SeriesNames.CO2)::at),
                listed(first, boughtEnd, quarter -> positionKw(asset, quarter)),
                listed(
                        first,
                        boughtEnd,
                        quarter -> deviationEurMwh(prices, quarter, 1)
                                + patienceEurMwh * Math.max(0, Math.min(1, 2 - (quarter - first) / PATIENT_QUARTERS))),
                listed(first, boughtEnd, quarter -> deviationEurMwh(prices, quarter, -1)),
                belief.map(found -> factors(asset.model(), found)).orElse(Map.of()),
                taxEurMwh,
                null);
    }

    /**
     * Returns the estimated parameter factors that differ from 1. They are rounded to whole percents, so that a plant
     * that matches the fleet file is planned exactly as stated there.
     */
    private static Map<String, Double> factors(PlantModel model, Belief belief) {
        Map<String, Double> factors = new LinkedHashMap<>();
        IntStream.range(0, model.parameters().size())
                .forEach(
                        i -> factors.put(model.parameters().get(i).name(), Math.rint(100 * belief.factors()[i]) / 100));
        factors.values().removeIf(factor -> factor == 1);
        return factors;
    }

    double positionKw(Asset asset, long quarter) {
        Position position = knowledge.positions.get(quarter);
        return position == null ? 0 : Trades.kw(position.getTrades(), asset.id());
    }

    /**
     * Returns the price of deviating from the position: the intraday quote, or else the expected imbalance price.
     *
     * @param side 1 for using more than the position, -1 for using less
     */
    private double deviationEurMwh(Series prices, long quarter, int side) {
        Series quotes = knowledge.intraday.series();
        if (quotes.has(quarter)) {
            return quotes.at(quarter) + side * market.wholesale().intradaySpreadEurMwh() / 2;
        }
        double expectedEurMwh = knowledge
                .expected()
                .get(side > 0 ? SeriesNames.SHORTAGE : SeriesNames.SURPLUS)
                .at(quarter);
        double spreadEurMwh = Double.isNaN(expectedEurMwh)
                ? pool.trading().deviationSpreadEurMwh()
                : Math.max(LEAST_SPREAD_EUR_MWH, side * (expectedEurMwh - prices.at(quarter)));
        return prices.at(quarter) + side * spreadEurMwh;
    }

    private static List<Double> listed(long first, long end, LongToDoubleFunction value) {
        return LongStream.range(first, end).mapToDouble(value).boxed().toList();
    }
}
