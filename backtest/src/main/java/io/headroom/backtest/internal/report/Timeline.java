package io.headroom.backtest.internal.report;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.plant.BandCalendar;
import io.headroom.domain.internal.plant.PlantModel;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.internal.records.Entries;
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
public final class Timeline {
    private final Roster roster;
    private final Scenario scenario;
    private final Traced run;
    private final Traced reference;

    public Timeline(Roster roster, Scenario scenario, Traced run, Traced reference) {
        this.roster = roster;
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
        if (isLone()) {
            Asset asset = roster.fleet().assets().get(0);
            columns.put(asset.model().gauge().name(), run.trace().levelM);
            columns.put("reference_" + asset.model().gauge().name(), reference.trace().levelM);
            if (asset.model().mostGateM3s() > 0) {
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
        Entries.MARKETS.forEach((name, cash) -> columns.put(
                Entries.keyOf(name) + "_cost_eur",
                summed(run, entry -> -cash.apply(entry).doubleValue())));
        columns.put("cost_eur", costEur(run));
        columns.put("reference_cost_eur", costEur(reference));
        return columns;
    }

    List<Chart> charts() {
        Map<String, double[]> columns = columns();
        double[] savedEur = costEur(reference);
        double[] costEur = costEur(run);
        Arrays.setAll(savedEur, i -> savedEur[i] - costEur[i] + (i == 0 ? 0 : savedEur[i - 1]));
        List<Chart> charts = new ArrayList<>(
                run.trace().ownLevels.isEmpty()
                        ? List.of(poolChart())
                        : roster.fleet().assets().stream()
                                .flatMap(this::ownCharts)
                                .toList());
        if (run.outcome().energyMwh() + reference.outcome().energyMwh() == 0) {
            return charts;
        }
        charts.addAll(List.of(
                chart(
                        "Day-ahead price, EUR/MWh",
                        0,
                        2,
                        new Chart.Line("day-ahead", Chart.Style.STEPS, series(SeriesNames.DAY_AHEAD))),
                chart(
                        "Power, kW",
                        0,
                        0,
                        new Chart.Line("actual", Chart.Style.FILLED_STEPS, requireNonNull(columns.get("actual_kw"))),
                        new Chart.Line("planned as the quarter-hour began", Chart.Style.STEPS, run.trace().plannedKw),
                        new Chart.Line("bought", Chart.Style.STEPS, requireNonNull(columns.get("position_kw")))),
                chart(
                        "Saved on the reference so far, EUR",
                        1,
                        0,
                        new Chart.Line("saved", Chart.Style.LINE, savedEur))));
        return charts;
    }

    private Stream<Chart> ownCharts(Asset asset) {
        PlantModel model = asset.model();
        String of = isLone() ? "" : asset.name() + ": ";
        Chart level = levelChart(
                asset,
                isLone()
                        ? Character.toUpperCase(model.gauge().noun().charAt(0))
                                + model.gauge().noun().substring(1)
                        : of + model.gauge().noun());
        return model.mostGateM3s() == 0
                ? Stream.of(level)
                : Stream.of(
                        level,
                        chart(
                                of + (isLone() ? "Flow" : "flow") + ", m³/s",
                                0,
                                1,
                                new Chart.Line(
                                        "through the gate",
                                        Chart.Style.FILLED_STEPS,
                                        requireNonNull(run.trace().gateM3s.get(asset.id()))),
                                new Chart.Line(
                                        "inflow",
                                        Chart.Style.STEPS,
                                        each(quarter -> model.conditions(scenario.data(), quarter)[0]
                                                * (1 + scenario.flaws().inflowBias())))));
    }

    private Chart levelChart(Asset asset, String title) {
        BandCalendar bands = asset.model().bands();
        return chart(
                title + ", " + asset.model().gauge().unit(),
                1,
                asset.model().gauge().decimals(),
                new Chart.Line(
                        "this run",
                        Chart.Style.LINE,
                        requireNonNull(run.trace().ownLevels.get(asset.id()))),
                new Chart.Line(
                        "reference",
                        Chart.Style.LINE,
                        requireNonNull(reference.trace().ownLevels.get(asset.id()))),
                new Chart.Line(
                        "top of band",
                        Chart.Style.LIMIT,
                        each(quarter -> bands.at(Quarters.start(quarter + 1)).highM())),
                new Chart.Line(
                        "bottom of band",
                        Chart.Style.LIMIT,
                        each(quarter -> bands.at(Quarters.start(quarter + 1)).lowM())));
    }

    private Chart poolChart() {
        return chart(
                "Level, % of each station's band",
                1,
                0,
                new Chart.Line("mean", Chart.Style.LINE, percent(run.trace().meanShare)),
                new Chart.Line("highest", Chart.Style.LINE, percent(run.trace().highestShare)),
                new Chart.Line("lowest", Chart.Style.LINE, percent(run.trace().lowestShare)),
                new Chart.Line("top of band", Chart.Style.LIMIT, each(quarter -> 100)),
                new Chart.Line("bottom of band", Chart.Style.LIMIT, each(quarter -> 0)));
    }

    /**
     * Creates a time chart. With {@code lateQuarters} at 1, each value is drawn at the end of its quarter-hour instead
     * of the start.
     */
    private Chart chart(String title, int lateQuarters, int decimals, Chart.Line... lines) {
        return new Chart(
                title,
                "time",
                each(quarter -> (double) (quarter + lateQuarters) * Quarters.SECONDS),
                List.of(),
                roster.market().zone().getId(),
                decimals,
                List.of(lines));
    }

    private boolean isLone() {
        return roster.fleet().assets().size() == 1;
    }

    private double[] series(String name) {
        return each(scenario.data().get(name)::at);
    }

    private double[] each(LongToDoubleFunction value) {
        return LongStream.range(scenario.firstQuarter(), scenario.endQuarter())
                .mapToDouble(value)
                .toArray();
    }

    private double[] costEur(Traced of) {
        return summed(of, entry -> -Entries.totalEur(entry).doubleValue());
    }

    private double[] kw(Traced of, ToLongFunction<LedgerEntry> wh) {
        return summed(of, entry -> wh.applyAsLong(entry) / (1000 * Quarters.HOURS));
    }

    /** Sums a ledger value over all pools, for each quarter-hour. */
    private double[] summed(Traced of, ToDoubleFunction<LedgerEntry> value) {
        double[] sums = each(quarter -> 0);
        of.outcome()
                .ledger()
                .forEach(entry -> sums[(int) (Quarters.of(entry.getStart()) - scenario.firstQuarter())] +=
                        value.applyAsDouble(entry));
        return sums;
    }

    private static double[] percent(double[] shares) {
        return Arrays.stream(shares).map(share -> 100 * share).toArray();
    }
}
