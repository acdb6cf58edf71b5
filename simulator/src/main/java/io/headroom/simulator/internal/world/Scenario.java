package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.BalanceDelta;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.LongStream;

/**
 * The data, period and disturbances of one simulated run.
 *
 * @param endQuarter the first quarter-hour after the run
 * @param perfectForesight true for exact forecasts, plants and sensors
 * @param failingShare the share of the plants that are broken at any time
 * @param inflowError a factor on the assumed error of inflow and rain forecasts
 * @param realBalanceDeltas the balance delta that the TSO published, for the minutes where it is available
 */
public record Scenario(
        SeriesSet data,
        long firstQuarter,
        long endQuarter,
        boolean perfectForesight,
        long seed,
        double failingShare,
        double inflowError,
        List<BalanceDelta> realBalanceDeltas,
        InjectedFaults faults) {

    public static Scenario of(SeriesSet data, long firstQuarter, long endQuarter, boolean perfectForesight) {
        return new Scenario(data, firstQuarter, endQuarter, perfectForesight, 1, 0, 1, List.of(), InjectedFaults.NONE);
    }

    public Instant start() {
        return Quarters.start(firstQuarter);
    }

    public Instant end() {
        return Quarters.start(endQuarter);
    }

    /**
     * Returns the markets that a strategy can use with this data. With perfect foresight, the spot strategy does not
     * buy ahead: it pays the day-ahead price for exactly what it uses.
     */
    public MarketPolicy policy(Strategy strategy) {
        boolean buysAhead = strategy == Strategy.ALL_MARKETS || (strategy == Strategy.SPOT && !perfectForesight);
        boolean hasImbalancePrices = strategy == Strategy.ALL_MARKETS || covers(SeriesNames.SHORTAGE);
        return new MarketPolicy(
                strategy, buysAhead, buysAhead && covers(SeriesNames.INTRADAY), buysAhead && hasImbalancePrices);
    }

    /** Refuses data that lacks a series or a period that the run needs. The error names what is missing. */
    public void requireData(FleetIndex fleet, Strategy strategy) {
        neededSeries(fleet, strategy).forEach(name -> data.require(name, firstQuarter, endQuarter));
    }

    public Set<String> neededSeries(FleetIndex fleet, Strategy strategy) {
        MarketPolicy marketPolicy = policy(strategy);
        Set<String> names = new TreeSet<>(List.of(SeriesNames.DAY_AHEAD));
        fleet.definition().assets().forEach(asset -> names.addAll(marketPolicy.seriesFor(fleet, asset)));
        if (!perfectForesight) {
            fleet.definition().forecastModels().runoff().forEach(runoff -> names.add(runoff.rainSeries()));
        }
        if (marketPolicy.hasImbalancePrices()) {
            names.addAll(List.of(SeriesNames.SHORTAGE, SeriesNames.SURPLUS));
        }
        return names;
    }

    private boolean covers(String name) {
        return LongStream.range(firstQuarter, endQuarter).anyMatch(data.get(name)::has);
    }
}
