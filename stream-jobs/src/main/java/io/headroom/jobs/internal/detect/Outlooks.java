package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Position;
import io.headroom.schemas.internal.stage.Trades;
import java.util.List;
import java.util.Optional;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;

/** Writes an asset's outlook from what its pool knows. The horizon shrinks to where the forecasts end. */
final class Outlooks {
    /** A deviation is never planned for profit on a forecast, only placed where it is expected to cost least. */
    private static final double LEAST_SPREAD_EUR_MWH = 5;

    /** Until the next forecast; patience then fades over as long again. */
    private static final double PATIENT_QUARTERS = 6.0 * Quarters.PER_HOUR;

    private final Knowledge knowledge;
    private final MarketRules market;
    private final Policy policy;
    private final Pool pool;

    Outlooks(Knowledge knowledge, MarketRules market, Policy policy, Pool pool) {
        this.knowledge = knowledge;
        this.market = market;
        this.policy = policy;
        this.pool = pool;
    }

    /** The first series that has no value for the quarter-hour. */
    Optional<String> missing(Asset asset, long quarter) {
        return policy.seriesFor(asset).stream()
                .filter(name -> !knowledge.expected().get(name).has(quarter))
                .findFirst();
    }

    Outlook of(Asset asset, long first) {
        SeriesSet expected = knowledge.expected();
        List<String> names = policy.seriesFor(asset);
        long end = first + (long) asset.planning().horizonHours() * Quarters.PER_HOUR;
        for (String name : names) {
            end = expected.get(name).coveredUntil(first, end);
        }
        List<Weather> weather = LongStream.range(first, end)
                .mapToObj(quarter -> asset.basin().surroundings().at(expected, quarter))
                .toList();
        Series prices = expected.get(SeriesNames.DAY_AHEAD);
        long boughtEnd = first;
        while (policy.buysAhead()
                && boughtEnd < end
                && (knowledge.dayAhead.series().has(boughtEnd) || knowledge.positions.get(boughtEnd) != null)) {
            boughtEnd++;
        }
        List<Double> cautionM = Caution.metres(asset.basin(), first, weather, knowledge.sigmas());
        // While the weather is unsure, extra pumping that can wait should: the next forecast may not need it.
        // With aFRR it would only distort the ladder's prices.
        double patienceEurMwh = !policy.balances() && cautionM.stream().anyMatch(metres -> metres > 0)
                ? pool.trading().patienceEurMwh()
                : 0;
        return new Outlook(
                Quarters.start(first),
                listed(first, end, prices::at),
                listed(first, end, knowledge.sigmas().get(SeriesNames.DAY_AHEAD)::at),
                weather.stream().map(Weather::inflowM3s).toList(),
                weather.stream().map(Weather::outerLevelM).toList(),
                weather.stream().map(Weather::windSetUpM).toList(),
                cautionM,
                listed(first, names.contains(SeriesNames.CO2) ? end : first, expected.get(SeriesNames.CO2)::at),
                listed(first, boughtEnd, quarter -> positionKw(asset, quarter)),
                listed(
                        first,
                        boughtEnd,
                        quarter -> deviationEurMwh(prices, quarter, 1)
                                + patienceEurMwh * Math.max(0, Math.min(1, 2 - (quarter - first) / PATIENT_QUARTERS))),
                listed(first, boughtEnd, quarter -> deviationEurMwh(prices, quarter, -1)));
    }

    double positionKw(Asset asset, long quarter) {
        Position position = knowledge.positions.get(quarter);
        return position == null ? 0 : Trades.kw(position.getTrades(), asset.id());
    }

    /** @param side 1 for using more than the position, -1 for using less */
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
