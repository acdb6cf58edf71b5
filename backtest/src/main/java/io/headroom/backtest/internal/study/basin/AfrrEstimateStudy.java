package io.headroom.backtest.internal.study.basin;

import io.headroom.backtest.internal.report.ResultTable;
import io.headroom.backtest.internal.report.RunTrace;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.backtest.internal.study.StudyContext;
import io.headroom.backtest.internal.study.StudyResult;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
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
public final class AfrrEstimateStudy {
    private static final double MIN_BID_KW = 1000;

    private AfrrEstimateStudy() {}

    public static StudyResult run(StudyContext context) {
        Backtest backtest = context.prepare(Map.of());
        Scenario scenario = backtest.scenario();
        List<Asset> assets = backtest.fleet().definition().assets();
        if (assets.size() > 1) {
            throw new BadInputException("afrr-estimate is for one station, and the fleet has " + assets.size()
                    + " assets; to simulate a pool, run a backtest with --strategy all-markets");
        }
        Basin basin = assets.get(0).modelAs(Basin.class);
        scenario.data().require(SeriesNames.AFRR_DOWN, 0, 0);
        Backtest.Result result = context.run("spot run", backtest);
        List<List<Object>> rows = new ArrayList<>();
        for (double minKw : List.of(MIN_BID_KW, 0.0)) {
            double mwh = 0;
            double eur = 0;
            long quarters = 0;
            for (LedgerEntry entry : result.run().result().ledger()) {
                long quarter = Quarters.of(entry.getStart());
                double eurMwh = scenario.data().get(SeriesNames.AFRR_DOWN).at(quarter);
                double extraKw =
                        eurMwh < 0 ? extraKw(basin, scenario, result.run().trace(), entry) : 0;
                if (extraKw > 0 && extraKw >= minKw) {
                    quarters++;
                    mwh += extraKw * Quarters.HOURS / 1000;
                    eur -= eurMwh * extraKw * Quarters.HOURS / 1000;
                }
            }
            rows.add(List.of(
                    minKw > 0 ? "alone" : "pooled",
                    quarters,
                    mwh,
                    eur,
                    100 * eur / result.run().result().costEur().doubleValue()));
        }
        var table = new ResultTable(
                List.of(
                        ResultTable.Column.text("bidding"),
                        new ResultTable.Column("quarter-hours", 0),
                        new ResultTable.Column("downward volume, MWh", 1),
                        new ResultTable.Column("earned, EUR", 0),
                        new ResultTable.Column("share of cost, %", 1)),
                rows);
        return new StudyResult(
                "aFRR after the fact, alone and pooled",
                "In each quarter-hour with a negative downward aFRR price, the station pumps extra, up to its inflow, in its strongest modes. A station that bids alone needs at least 1 MW, and a pooled one does not. As in Van der Heijden et al., the station is activated for the whole quarter-hour at its most extreme price, without a bid or a start-up time, and the pumping that this saves later is not counted. A backtest with all-markets makes none of these simplifications. The run is "
                        + backtest.describe() + ".",
                table,
                List.of(
                        StudyResult.chart("Earned, EUR", table, 3),
                        StudyResult.chart("Downward volume, MWh", table, 2)),
                backtest.provenanceTable(context.provenance(), SeriesNames.AFRR_DOWN));
    }

    /** The power needed to pump the quarter-hour's whole inflow, minus the power that the run used. */
    private static double extraKw(Basin basin, Scenario scenario, RunTrace trace, LedgerEntry entry) {
        long quarter = Quarters.of(entry.getStart());
        BoundaryConditions boundary = basin.boundarySources().at(scenario.data(), quarter);
        double headM = basin.headM(trace.meanValue(quarter), boundary);
        double maxM3s = 0;
        double maxKw = 0;
        for (Actuator pump : basin.pumps()) {
            Optional<ActuatorMode> strongest = IntStream.range(0, pump.modes().size())
                    .filter(mode -> pump.canRun(mode, headM))
                    .mapToObj(pump.modes()::get)
                    .max(Comparator.comparingDouble(mode -> mode.flowM3s(headM)));
            maxM3s += strongest.map(mode -> mode.flowM3s(headM)).orElse(0.0);
            maxKw += strongest.map(mode -> mode.powerKw(headM)).orElse(0.0);
        }
        double flowM3s = Math.min(boundary.inflowM3s(), Math.min(maxM3s, basin.maxPumpedM3s()));
        return maxM3s == 0 ? 0 : maxKw * flowM3s / maxM3s - entry.getMeteredWh() / (1000 * Quarters.HOURS);
    }
}
