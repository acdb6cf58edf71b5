package io.headroom.backtest.internal.report;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.internal.records.LedgerEntries;
import io.headroom.simulator.internal.world.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A run and its reference for each quarter-hour, as charts and as CSV columns. */
public final class RunTimeline {
    private final FleetIndex fleet;
    private final Scenario scenario;
    private final TracedRun run;
    private final TracedRun reference;

    public RunTimeline(FleetIndex fleet, Scenario scenario, TracedRun run, TracedRun reference) {
        this.fleet = fleet;
        this.scenario = scenario;
        this.run = run;
        this.reference = reference;
    }

    /**
     * Returns the CSV columns by name. Gauge values are those at the end of the quarter-hour, and costs are positive.
     */
    public Map<String, double[]> columns() {
        Map<String, double[]> columns = new LinkedHashMap<>();
        columns.put(SeriesNames.DAY_AHEAD, series(SeriesNames.DAY_AHEAD));
        if (isSingleAsset()) {
            Asset asset = fleet.definition().assets().get(0);
            columns.put(asset.model().gauge().name(), run.trace().meanValue);
            columns.put("reference_" + asset.model().gauge().name(), reference.trace().meanValue);
            if (asset.model().maxGateM3s() > 0) {
                columns.put("gate_m3s", requireNonNull(run.trace().gateM3s.get(asset.id())));
            }
        }
        columns.put("highest_band_share", run.trace().highestShare);
        columns.put("lowest_band_share", run.trace().lowestShare);
        columns.put("position_kw", kw(run, entry -> entry.getDayAheadWh() + entry.getIntradayWh()));
        columns.put("planned_kw", run.trace().plannedKw);
        columns.put("actual_kw", kw(run, LedgerEntry::getMeteredWh));
        columns.put("reference_kw", kw(reference, LedgerEntry::getMeteredWh));
        columns.put("afrr_up_kw", kw(run, LedgerEntry::getAfrrUpWh));
        columns.put("afrr_down_kw", kw(run, LedgerEntry::getAfrrDownWh));
        LedgerEntries.MARKETS.forEach((name, cash) -> columns.put(
                LedgerEntries.keyOf(name) + "_cost_eur",
                sumOverPools(run, entry -> -cash.apply(entry).doubleValue())));
        columns.put("cost_eur", costEur(run));
        columns.put("reference_cost_eur", costEur(reference));
        return columns;
    }

    List<ReportChart> charts() {
        Map<String, double[]> columns = columns();
        double[] savedEur = costEur(reference);
        double[] costEur = costEur(run);
        Arrays.setAll(savedEur, i -> savedEur[i] - costEur[i] + (i == 0 ? 0 : savedEur[i - 1]));
        List<ReportChart> charts = new ArrayList<>(
                run.trace().valuesByAsset.isEmpty()
                        ? List.of(poolChart())
                        : fleet.definition().assets().stream()
                                .flatMap(this::assetCharts)
                                .toList());
        if (run.result().energyMwh() + reference.result().energyMwh() == 0) {
            return charts;
        }
        charts.addAll(List.of(
                chart(
                        "Day-ahead price, EUR/MWh",
                        0,
                        2,
                        new ReportChart.Line("day-ahead", ReportChart.Style.STEPS, series(SeriesNames.DAY_AHEAD))),
                chart(
                        "Power, kW",
                        0,
                        0,
                        new ReportChart.Line(
                                "actual", ReportChart.Style.FILLED_STEPS, requireNonNull(columns.get("actual_kw"))),
                        new ReportChart.Line(
                                "planned as the quarter-hour began", ReportChart.Style.STEPS, run.trace().plannedKw),
                        new ReportChart.Line(
                                "bought", ReportChart.Style.STEPS, requireNonNull(columns.get("position_kw")))),
                chart(
                        "Saved against the reference so far, EUR",
                        1,
                        0,
                        new ReportChart.Line("saved", ReportChart.Style.LINE, savedEur))));
        return charts;
    }

    private Stream<ReportChart> assetCharts(Asset asset) {
        PlantModel model = asset.model();
        String prefix = isSingleAsset() ? "" : asset.name() + ": ";
        ReportChart gauge = gaugeChart(
                asset,
                isSingleAsset()
                        ? Character.toUpperCase(model.gauge().noun().charAt(0))
                                + model.gauge().noun().substring(1)
                        : prefix + model.gauge().noun());
        return model.maxGateM3s() == 0
                ? Stream.of(gauge)
                : Stream.of(
                        gauge,
                        chart(
                                prefix + (isSingleAsset() ? "Flow" : "flow") + ", m³/s",
                                0,
                                1,
                                new ReportChart.Line(
                                        "through the gate",
                                        ReportChart.Style.FILLED_STEPS,
                                        requireNonNull(run.trace().gateM3s.get(asset.id()))),
                                new ReportChart.Line(
                                        "inflow",
                                        ReportChart.Style.STEPS,
                                        perQuarter(quarter -> model.conditions(scenario.data(), quarter)[0]
                                                * (1 + scenario.faults().inflowBias())))));
    }

    private ReportChart gaugeChart(Asset asset, String title) {
        BandCalendar bands = asset.model().bands();
        return chart(
                title + ", " + asset.model().gauge().unit(),
                1,
                asset.model().gauge().decimals(),
                new ReportChart.Line(
                        "this run",
                        ReportChart.Style.LINE,
                        requireNonNull(run.trace().valuesByAsset.get(asset.id()))),
                new ReportChart.Line(
                        "reference",
                        ReportChart.Style.LINE,
                        requireNonNull(reference.trace().valuesByAsset.get(asset.id()))),
                new ReportChart.Line(
                        "top of band",
                        ReportChart.Style.LIMIT,
                        perQuarter(
                                quarter -> bands.at(Quarters.start(quarter + 1)).high())),
                new ReportChart.Line(
                        "bottom of band",
                        ReportChart.Style.LIMIT,
                        perQuarter(
                                quarter -> bands.at(Quarters.start(quarter + 1)).low())));
    }

    private ReportChart poolChart() {
        return chart(
                "Position in each asset's band, %",
                1,
                0,
                new ReportChart.Line("mean", ReportChart.Style.LINE, percent(run.trace().meanShare)),
                new ReportChart.Line("highest", ReportChart.Style.LINE, percent(run.trace().highestShare)),
                new ReportChart.Line("lowest", ReportChart.Style.LINE, percent(run.trace().lowestShare)),
                new ReportChart.Line("top of band", ReportChart.Style.LIMIT, perQuarter(quarter -> 100)),
                new ReportChart.Line("bottom of band", ReportChart.Style.LIMIT, perQuarter(quarter -> 0)));
    }

    /**
     * Creates a time chart. With {@code lateQuarters} at 1, each value is drawn at the end of its quarter-hour instead
     * of the start.
     */
    private ReportChart chart(String title, int lateQuarters, int decimals, ReportChart.Line... lines) {
        return new ReportChart(
                title,
                "time",
                perQuarter(quarter -> (double) (quarter + lateQuarters) * Quarters.SECONDS),
                List.of(),
                fleet.market().zone().getId(),
                decimals,
                List.of(lines));
    }

    private boolean isSingleAsset() {
        return fleet.definition().assets().size() == 1;
    }

    private double[] series(String name) {
        return perQuarter(scenario.data().get(name)::at);
    }

    private double[] perQuarter(LongToDoubleFunction value) {
        return LongStream.range(scenario.firstQuarter(), scenario.endQuarter())
                .mapToDouble(value)
                .toArray();
    }

    private double[] costEur(TracedRun traced) {
        return sumOverPools(traced, entry -> -LedgerEntries.totalEur(entry).doubleValue());
    }

    private double[] kw(TracedRun traced, ToLongFunction<LedgerEntry> wh) {
        return sumOverPools(traced, entry -> wh.applyAsLong(entry) / (1000 * Quarters.HOURS));
    }

    /** Sums a ledger value over all pools, for each quarter-hour. */
    private double[] sumOverPools(TracedRun traced, ToDoubleFunction<LedgerEntry> value) {
        double[] sums = perQuarter(quarter -> 0);
        traced.result()
                .ledger()
                .forEach(entry -> sums[(int) (Quarters.of(entry.getStart()) - scenario.firstQuarter())] +=
                        value.applyAsDouble(entry));
        return sums;
    }

    private static double[] percent(double[] shares) {
        return Arrays.stream(shares).map(share -> 100 * share).toArray();
    }
}
