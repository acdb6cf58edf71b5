package io.headroom.backtest.internal.report;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Gauge;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.internal.records.LedgerEntries;
import io.headroom.simulator.internal.replay.ReplayResult;
import io.headroom.simulator.internal.world.PlantStatistics;
import io.headroom.simulator.internal.world.Scenario;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The HTML report of a backtest, written for a reader who must decide whether to let Headroom steer a station. */
public record BacktestReport(
        FleetIndex fleet,
        Strategy strategy,
        Scenario scenario,
        TracedRun run,
        TracedRun reference,
        ReplayResult levelControl,
        InputProvenance provenance) {
    private static final DateTimeFormatter LOCAL_TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT);

    private static final int MAX_ESTIMATES = 12;

    public String html() {
        ZoneId zone = fleet.market().zone();
        HtmlPage htmlPage = new HtmlPage("Backtest: " + fleet.definition().name())
                .paragraph(
                        "Strategy %s, %s, from %s to %s (%s). The reference runs on the least energy, and pays the day-ahead price for it. Level control is the plants' own control, such as start and stop levels or a thermostat, at the same price."
                                .formatted(
                                        strategy.label(),
                                        scenario.perfectForesight() ? "with perfect foresight" : "with no foresight",
                                        LOCAL_TIME.format(scenario.start().atZone(zone)),
                                        LOCAL_TIME.format(scenario.end().atZone(zone)),
                                        zone))
                .headline(headline())
                .heading("Inside the band")
                .table(bandTable())
                .heading("Money and energy")
                .table(moneyTable());
        if (strategy == Strategy.ALL_MARKETS) {
            htmlPage.paragraph(
                    "The aFRR part is an estimate: activations are simulated. It also shifts energy between the other markets, so only a run with the spot strategy shows the cost without it.");
        }
        htmlPage.heading("Over time")
                .paragraph(
                        "Drag across a chart to zoom in on all of them, and double-click to zoom out. Click a name to hide its line.");
        new RunTimeline(fleet, scenario, run, reference).charts().forEach(htmlPage::chart);
        if (fleet.definition().assets().size() > 1) {
            htmlPage.heading("Stations, the worst breach first").table(stationsTable());
        }
        if (!run.result().estimates().isEmpty()) {
            htmlPage.heading("What the estimator found, the furthest off first")
                    .paragraph(
                            "A factor of 1 is as the fleet file or the forecast states. The load is the inflow, or a boiler's draw.")
                    .table(estimatesTable());
        }
        return htmlPage.heading("What was real")
                .table(provenance.describe(fleet, strategy, scenario))
                .html();
    }

    private Map<String, String> headline() {
        ReplayResult ours = run.result();
        ReplayResult theirs = reference.result();
        double savedEur = theirs.costEur().subtract(ours.costEur()).doubleValue();
        Map<String, String> figures = new LinkedHashMap<>();
        figures.put(
                "hours outside the band; reference "
                        + ResultTable.formatNumber(theirs.stepsOutsideBand() * Quarters.HOURS, 2),
                ResultTable.formatNumber(ours.stepsOutsideBand() * Quarters.HOURS, 2));
        ours.byGauge()
                .forEach((gauge, gaugeSummary) -> figures.put(
                        "worst breach; level control "
                                + formatDifference(
                                        gauge, levelControl.gaugeSummary(gauge).worstBreach()),
                        formatDifference(gauge, gaugeSummary.worstBreach())));
        figures.put(
                savedEur < 0 ? "dearer than the reference" : "saved on the reference",
                "EUR " + ResultTable.formatNumber(Math.abs(savedEur), 0));
        if (Double.isFinite(ours.costRatio(theirs))) {
            figures.put("cost over reference cost", ResultTable.formatNumber(ours.costRatio(theirs), 3));
        }
        return figures;
    }

    private ResultTable bandTable() {
        List<List<Object>> rows = new ArrayList<>();
        rows.add(row("Quarter-hours outside the band, summed over stations", 0, ReplayResult::stepsOutsideBand));
        for (Gauge gauge : run.result().byGauge().keySet()) {
            rows.add(row(
                    "Worst breach, " + gauge.smallUnit(),
                    decimals(gauge),
                    replayResult ->
                            gauge.toSmallUnit(replayResult.gaugeSummary(gauge).worstBreach())));
            rows.add(row(
                    "Above target at the end, " + gauge.smallUnit(),
                    decimals(gauge),
                    replayResult ->
                            gauge.toSmallUnit(replayResult.gaugeSummary(gauge).endAboveTarget())));
        }
        rows.add(row("Starts", 0, ReplayResult::starts));
        run.result()
                .figures()
                .keySet()
                .forEach(name -> rows.add(row(
                        name,
                        name.equals("gate_m3") ? 0 : 2,
                        replayResult -> replayResult.figures().getOrDefault(name, 0.0))));
        return comparisonTable(rows);
    }

    private ResultTable estimatesTable() {
        return new ResultTable(
                List.of(
                        ResultTable.Column.text("station"),
                        ResultTable.Column.text("on"),
                        new ResultTable.Column("factor", 3),
                        new ResultTable.Column("standard deviation", 3)),
                run.result().estimates().stream()
                        .flatMap(estimate -> estimate.getFactors().stream()
                                .map(factor -> List.<Object>of(
                                        fleet.asset(estimate.getAssetId()).name(),
                                        factor.getName(),
                                        factor.getValue(),
                                        factor.getSigma())))
                        .sorted(Comparator.comparingDouble(row -> -Math.abs((double) row.get(2) - 1)))
                        .limit(MAX_ESTIMATES)
                        .toList());
    }

    private static String formatDifference(Gauge gauge, double difference) {
        return ResultTable.formatNumber(gauge.toSmallUnit(difference), decimals(gauge)) + " " + gauge.smallUnit();
    }

    private static int decimals(Gauge gauge) {
        return gauge.toSmallUnit(gauge.tolerance()) < 1 ? 1 : 0;
    }

    private ResultTable moneyTable() {
        List<List<Object>> rows = new ArrayList<>();
        rows.add(row("Cost, EUR", 2, replayResult -> replayResult.costEur().doubleValue()));
        LedgerEntries.MARKETS.forEach((name, cash) -> rows.add(row(
                "– " + name + (name.equals("aFRR") ? ", an estimate" : ""),
                2,
                replayResult -> -replayResult.cashEur(cash).doubleValue())));
        rows.add(row("Energy, MWh", 1, ReplayResult::energyMwh));
        rows.add(row("CO2, t", 1, ReplayResult::co2Tonnes));
        rows.add(row("Off the bought position, MWh", 1, ReplayResult::deviationMwh));
        rows.add(row("aFRR activations", 0, ReplayResult::activations));
        rows.add(row("Regulating volume upward, MWh", 1, replayResult -> replayResult.mwh(LedgerEntry::getAfrrUpWh)));
        rows.add(row(
                "Regulating volume downward, MWh", 1, replayResult -> replayResult.mwh(LedgerEntry::getAfrrDownWh)));
        rows.add(row("Of that delivered, MWh", 1, ReplayResult::afrrDeliveredMwh));
        return comparisonTable(rows);
    }

    private ResultTable stationsTable() {
        List<List<Object>> rows = fleet.definition().assets().stream()
                .sorted(Comparator.comparingDouble(
                        asset -> -statistics(run, asset).worstBreach()
                                / asset.model().gauge().tolerance()))
                .map(asset -> {
                    RunTrace.Totals totals = run.trace().totals(asset.id());
                    return List.<Object>of(
                            asset.name(),
                            asset.owner(),
                            formatDifference(
                                    asset.model().gauge(),
                                    statistics(run, asset).worstBreach()),
                            statistics(run, asset).quartersOutside(),
                            statistics(reference, asset).quartersOutside(),
                            totals.costEur(),
                            reference.trace().totals(asset.id()).costEur(),
                            totals.meteredWh() / 1e6,
                            totals.afrrWh() / 1e6,
                            statistics(run, asset).starts());
                })
                .toList();
        return new ResultTable(
                List.of(
                        ResultTable.Column.text("station"),
                        ResultTable.Column.text("owner"),
                        ResultTable.Column.text("worst breach"),
                        new ResultTable.Column("quarter-hours outside", 0),
                        new ResultTable.Column("in the reference", 0),
                        new ResultTable.Column("cost, EUR", 2),
                        new ResultTable.Column("reference cost, EUR", 2),
                        new ResultTable.Column("energy, MWh", 2),
                        new ResultTable.Column("aFRR, MWh", 2),
                        new ResultTable.Column("starts", 0)),
                rows);
    }

    private static PlantStatistics statistics(TracedRun of, Asset asset) {
        return requireNonNull(of.trace().statistics.get(asset.id()));
    }

    private List<Object> row(String title, int decimals, ToDoubleFunction<ReplayResult> value) {
        return Stream.<Object>concat(
                        Stream.of(title),
                        Stream.of(run.result(), reference.result(), levelControl)
                                .map(replayResult ->
                                        new ResultTable.Figure(value.applyAsDouble(replayResult), decimals)))
                .toList();
    }

    private ResultTable comparisonTable(List<List<Object>> rows) {
        return new ResultTable(
                Stream.of("", "this run", "reference", "level control")
                        .map(ResultTable.Column::text)
                        .toList(),
                rows);
    }
}
