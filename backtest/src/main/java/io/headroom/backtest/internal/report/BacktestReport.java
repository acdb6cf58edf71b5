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

/** The HTML report of a backtest, written for a reader who must decide whether to let Headroom steer a plant. */
public record BacktestReport(
        FleetIndex fleet,
        Strategy strategy,
        Scenario scenario,
        TracedRun run,
        TracedRun reference,
        ReplayResult localControl,
        InputProvenance provenance) {
    private static final DateTimeFormatter LOCAL_TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT);

    private static final int MAX_ESTIMATES = 12;

    public String html() {
        ZoneId zone = fleet.market().zone();
        HtmlPage page = new HtmlPage("Backtest: " + fleet.definition().name())
                .paragraph(
                        "Strategy %s, %s, from %s to %s (%s). The run is compared with two others, which both pay the day-ahead price. The reference uses the least energy possible. Local control is how the plants run without Headroom, such as on start and stop levels or a thermostat."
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
            page.paragraph(
                    "The aFRR result is an estimate, because the activations are simulated. aFRR also shifts energy between the other markets, so to see the cost without aFRR, run the spot strategy.");
        }
        page.heading("Over time")
                .paragraph(
                        "Drag across a chart to zoom in on all of them, and double-click to zoom out. Click a name to hide its line.");
        new RunTimeline(fleet, scenario, run, reference).charts().forEach(page::chart);
        if (fleet.definition().assets().size() > 1) {
            page.heading("Assets, with the worst breach first").table(assetsTable());
        }
        if (!run.result().estimates().isEmpty()) {
            page.heading("Estimated corrections, with the largest first")
                    .paragraph(
                            "Each factor is the estimated value divided by the value in the fleet file or the forecast, so 1 means no correction.")
                    .table(estimatesTable());
        }
        return page.heading("Which inputs were real")
                .table(provenance.describe(fleet, strategy, scenario))
                .html();
    }

    private Map<String, String> headline() {
        ReplayResult result = run.result();
        ReplayResult referenceResult = reference.result();
        double savedEur = referenceResult.costEur().subtract(result.costEur()).doubleValue();
        Map<String, String> figures = new LinkedHashMap<>();
        figures.put(
                "hours outside the band; reference "
                        + ResultTable.formatNumber(referenceResult.stepsOutsideBand() * Quarters.HOURS, 2),
                ResultTable.formatNumber(result.stepsOutsideBand() * Quarters.HOURS, 2));
        result.byGauge()
                .forEach((gauge, gaugeSummary) -> figures.put(
                        "worst breach; local control "
                                + formatDifference(
                                        gauge, localControl.gaugeSummary(gauge).worstBreach()),
                        formatDifference(gauge, gaugeSummary.worstBreach())));
        figures.put(
                savedEur < 0 ? "more expensive than the reference" : "saved against the reference",
                "EUR " + ResultTable.formatNumber(Math.abs(savedEur), 0));
        if (Double.isFinite(result.costRatio(referenceResult))) {
            figures.put(
                    "cost as a multiple of the reference's",
                    ResultTable.formatNumber(result.costRatio(referenceResult), 3));
        }
        return figures;
    }

    private ResultTable bandTable() {
        List<List<Object>> rows = new ArrayList<>();
        rows.add(row("Quarter-hours outside the band, summed over the assets", 0, ReplayResult::stepsOutsideBand));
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
                        ResultTable.Column.text("asset"),
                        ResultTable.Column.text("quantity"),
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
        rows.add(row("Deviation from the traded position, MWh", 1, ReplayResult::deviationMwh));
        rows.add(row("aFRR activations", 0, ReplayResult::activations));
        rows.add(row("Regulating volume upward, MWh", 1, replayResult -> replayResult.mwh(LedgerEntry::getAfrrUpWh)));
        rows.add(row(
                "Regulating volume downward, MWh", 1, replayResult -> replayResult.mwh(LedgerEntry::getAfrrDownWh)));
        rows.add(row("Regulating volume delivered, MWh", 1, ReplayResult::afrrDeliveredMwh));
        return comparisonTable(rows);
    }

    private ResultTable assetsTable() {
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
                        ResultTable.Column.text("asset"),
                        ResultTable.Column.text("owner"),
                        ResultTable.Column.text("worst breach"),
                        new ResultTable.Column("quarter-hours outside", 0),
                        new ResultTable.Column("quarter-hours outside, reference", 0),
                        new ResultTable.Column("cost, EUR", 2),
                        new ResultTable.Column("reference cost, EUR", 2),
                        new ResultTable.Column("energy, MWh", 2),
                        new ResultTable.Column("aFRR, MWh", 2),
                        new ResultTable.Column("starts", 0)),
                rows);
    }

    private static PlantStatistics statistics(TracedRun traced, Asset asset) {
        return requireNonNull(traced.trace().statistics.get(asset.id()));
    }

    private List<Object> row(String title, int decimals, ToDoubleFunction<ReplayResult> value) {
        return Stream.<Object>concat(
                        Stream.of(title),
                        Stream.of(run.result(), reference.result(), localControl)
                                .map(replayResult ->
                                        new ResultTable.Figure(value.applyAsDouble(replayResult), decimals)))
                .toList();
    }

    private ResultTable comparisonTable(List<List<Object>> rows) {
        return new ResultTable(
                Stream.of("", "this run", "reference", "local control")
                        .map(ResultTable.Column::text)
                        .toList(),
                rows);
    }
}
