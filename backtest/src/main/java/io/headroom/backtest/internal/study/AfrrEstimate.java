package io.headroom.backtest.internal.study;

import io.headroom.backtest.internal.report.Sheet;
import io.headroom.backtest.internal.report.Trace;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpMode;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.schemas.LedgerEntry;
import io.headroom.simulator.internal.world.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The study that estimates aFRR revenue after the fact, as Van der Heijden et al. do: from the extra pumping that a
 * finished run could have done at negative prices.
 */
final class AfrrEstimate {
    private static final double LEAST_BID_KW = 1000;

    private AfrrEstimate() {}

    static Finding of(Lab lab) {
        Backtest backtest = lab.prepare(Map.of());
        Scenario scenario = backtest.scenario();
        List<Asset> assets = backtest.roster().fleet().assets();
        if (assets.size() > 1) {
            throw new BadInputException("afrr-estimate is for one station, and the fleet has " + assets.size()
                    + "; a backtest with all-markets simulates a pool");
        }
        scenario.data().require(SeriesNames.AFRR_DOWN, 0, 0);
        Backtest.Result result = lab.run("spot run", backtest);
        List<List<Object>> rows = new ArrayList<>();
        for (double leastKw : List.of(LEAST_BID_KW, 0.0)) {
            double mwh = 0;
            double eur = 0;
            long quarters = 0;
            for (LedgerEntry entry : result.run().outcome().ledger()) {
                long quarter = Quarters.of(entry.getStart());
                double eurMwh = scenario.data().get(SeriesNames.AFRR_DOWN).at(quarter);
                double extraKw = eurMwh < 0
                        ? extraKw(assets.get(0).basin(), scenario, result.run().trace(), entry)
                        : 0;
                if (extraKw > 0 && extraKw >= leastKw) {
                    quarters++;
                    mwh += extraKw * Quarters.HOURS / 1000;
                    eur -= eurMwh * extraKw * Quarters.HOURS / 1000;
                }
            }
            rows.add(List.of(
                    leastKw > 0 ? "alone" : "pooled",
                    quarters,
                    mwh,
                    eur,
                    100 * eur / result.run().outcome().costEur().doubleValue()));
        }
        var table = new Sheet(
                List.of(
                        Sheet.Column.text("bidding"),
                        new Sheet.Column("quarter-hours", 0),
                        new Sheet.Column("downward volume, MWh", 1),
                        new Sheet.Column("earned, EUR", 0),
                        new Sheet.Column("share of cost, %", 1)),
                rows);
        return new Finding(
                "aFRR after the fact, alone and pooled",
                "In each quarter-hour with a negative downward price, the station pumps extra up to its inflow, on the strongest modes. Alone, only 1 MW or more counts. As in the paper, it is called for the whole quarter-hour at the extreme price, with no bid and no time to start, and the pumping that this saves later is not counted. A backtest with all-markets does neither. The run is "
                        + backtest.inWords() + ".",
                table,
                List.of(Finding.chart("Earned, EUR", table, 3), Finding.chart("Downward volume, MWh", table, 2)),
                backtest.inputs(lab.provenance(), SeriesNames.AFRR_DOWN));
    }

    /** The power needed to pump the quarter-hour's whole inflow, minus the power that the run used. */
    private static double extraKw(Basin basin, Scenario scenario, Trace trace, LedgerEntry entry) {
        long quarter = Quarters.of(entry.getStart());
        Weather weather = basin.surroundings().at(scenario.data(), quarter);
        double headM = basin.headM(trace.levelM(quarter), weather);
        double mostM3s = 0;
        double mostKw = 0;
        for (Pump pump : basin.pumps()) {
            Optional<PumpMode> strongest = IntStream.range(0, pump.modes().size())
                    .filter(mode -> pump.canRun(mode, headM))
                    .mapToObj(pump.modes()::get)
                    .max(Comparator.comparingDouble(mode -> mode.flowM3s(headM)));
            mostM3s += strongest.map(mode -> mode.flowM3s(headM)).orElse(0.0);
            mostKw += strongest.map(mode -> mode.powerKw(headM)).orElse(0.0);
        }
        double flowM3s = Math.min(weather.inflowM3s(), Math.min(mostM3s, basin.maxPumpedM3s()));
        return mostM3s == 0 ? 0 : mostKw * flowM3s / mostM3s - entry.getMeteredWh() / (1000 * Quarters.HOURS);
    }
}
