package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.estimate.StateEstimate;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Position;
import io.headroom.schemas.internal.records.Trades;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Builds an asset's outlook from its pool's inputs. The horizon ends early if a forecast does. */
final class OutlookBuilder {
    /**
     * A deviation always costs at least this much more than the day-ahead price. So a plan never deviates for a
     * forecast profit, and only puts a deviation where it is expected to cost least.
     */
    private static final double MIN_SPREAD_EUR_MWH = 5;

    /**
     * The pool's deferral premium ({@code patience_eur_mwh} in a fleet file) is added to the price of using more than
     * the position. It applies in full until the next forecast is due, and falls to zero over an equal time after that.
     */
    private static final double FULL_DEFERRAL_QUARTERS = 6.0 * Quarters.PER_HOUR;

    private final OutlookInputs inputs;
    private final FleetIndex fleet;
    private final MarketRules market;
    private final MarketPolicy policy;
    private final Pool pool;

    OutlookBuilder(OutlookInputs inputs, FleetIndex fleet, MarketPolicy policy, Pool pool) {
        this.inputs = inputs;
        this.fleet = fleet;
        market = fleet.market();
        this.policy = policy;
        this.pool = pool;
    }

    /** Returns the name of the first series that the asset needs and that has no value for the quarter-hour. */
    Optional<String> firstMissingSeries(Asset asset, long quarter) {
        return policy.seriesFor(fleet, asset).stream()
                .filter(name -> !inputs.expected().get(name).has(quarter))
                .findFirst();
    }

    Outlook build(Asset asset, long first, Optional<StateEstimate> estimate, double taxEurMwh) {
        SeriesSet expected = inputs.expected();
        List<String> names = policy.seriesFor(fleet, asset);
        long end = first + (long) asset.planning().horizonHours() * Quarters.PER_HOUR;
        for (String name : names) {
            end = expected.get(name).coveredUntil(first, end);
        }
        List<double[]> conditions = LongStream.range(first, end)
                .mapToObj(quarter -> asset.model().conditions(expected, quarter))
                .toList();
        estimate.ifPresent(found -> IntStream.range(0, conditions.size())
                .forEach(step -> conditions.get(step)[0] =
                        found.correctedLoad(conditions.get(step)[0], (step + 0.5) * Quarters.SECONDS)));
        Series prices = expected.get(SeriesNames.DAY_AHEAD);
        long boughtEnd = first;
        while (policy.bidsDayAhead()
                && boughtEnd < end
                && (inputs.dayAhead.series().has(boughtEnd) || inputs.positions.get(boughtEnd) != null)) {
            boughtEnd++;
        }
        List<Double> margins = Arrays.stream(asset.model().forecastMargins(first, conditions, inputs.sigmas()))
                .boxed()
                .toList();
        // While the weather is uncertain, use beyond the position should wait if it can, since the next forecast may
        // not need it. With aFRR, that premium would only distort the ladder's prices.
        double deferralEurMwh = !policy.joinsBalancing() && margins.stream().anyMatch(margin -> margin > 0)
                ? pool.trading().deferralEurMwh()
                : 0;
        return new Outlook(
                Quarters.start(first),
                byQuarter(first, end, prices::at),
                byQuarter(first, end, inputs.sigmas().get(SeriesNames.DAY_AHEAD)::at),
                fleet.conditionColumns(asset, expected, first, conditions),
                margins,
                byQuarter(first, names.contains(SeriesNames.CO2) ? end : first, expected.get(SeriesNames.CO2)::at),
                byQuarter(first, boughtEnd, quarter -> positionKw(asset, quarter)),
                byQuarter(
                        first,
                        boughtEnd,
                        quarter -> deviationEurMwh(prices, quarter, 1)
                                + deferralEurMwh
                                        * Math.max(0, Math.min(1, 2 - (quarter - first) / FULL_DEFERRAL_QUARTERS))),
                byQuarter(first, boughtEnd, quarter -> deviationEurMwh(prices, quarter, -1)),
                estimate.map(found -> roundedFactors(asset.model(), found)).orElse(Map.of()),
                taxEurMwh,
                null);
    }

    /**
     * Returns the estimated parameter factors that differ from 1. They are rounded to whole percents, so that a plant
     * that matches the fleet file is planned exactly as stated there.
     */
    private static Map<String, Double> roundedFactors(PlantModel model, StateEstimate estimate) {
        Map<String, Double> factors = new LinkedHashMap<>();
        IntStream.range(0, model.parameters().size())
                .forEach(i ->
                        factors.put(model.parameters().get(i).name(), Math.rint(100 * estimate.factors()[i]) / 100));
        factors.values().removeIf(factor -> factor == 1);
        return factors;
    }

    double positionKw(Asset asset, long quarter) {
        Position position = inputs.positions.get(quarter);
        return position == null ? 0 : Trades.boughtKw(position.getTrades(), asset.id());
    }

    /**
     * Returns the price of deviating from the position: the intraday quote, or else the expected imbalance price.
     *
     * @param side 1 for using more than the position, -1 for using less
     */
    private double deviationEurMwh(Series prices, long quarter, int side) {
        Series quotes = inputs.intraday.series();
        if (quotes.has(quarter)) {
            return quotes.at(quarter) + side * market.wholesale().intradaySpreadEurMwh() / 2;
        }
        double expectedEurMwh = inputs.expected()
                .get(side > 0 ? SeriesNames.SHORTAGE : SeriesNames.SURPLUS)
                .at(quarter);
        double spreadEurMwh = Double.isNaN(expectedEurMwh)
                ? pool.trading().deviationSpreadEurMwh()
                : Math.max(MIN_SPREAD_EUR_MWH, side * (expectedEurMwh - prices.at(quarter)));
        return prices.at(quarter) + side * spreadEurMwh;
    }

    private static List<Double> byQuarter(long first, long end, LongToDoubleFunction value) {
        return LongStream.range(first, end).mapToDouble(value).boxed().toList();
    }
}
