package io.headroom.backtest.internal.report;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.plant.Gauge;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.internal.records.Entries;
import io.headroom.simulator.internal.replay.Outcome;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.Wear;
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
public record Report(
        Roster roster,
        Strategy strategy,
        Scenario scenario,
        Traced run,
        Traced reference,
        Outcome levelControl,
        Provenance provenance) {
    private static final DateTimeFormatter LOCAL = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT);

    private static final int MOST_ESTIMATES = 12;

    public String html() {
        ZoneId zone = roster.market().zone();
        Page page = new Page("Backtest: " + roster.fleet().name())
                .paragraph(
                        "Strategy %s, %s, from %s to %s (%s). The reference runs on the least energy, and pays the day-ahead price for it. Level control is the plants' own control, such as start and stop levels or a thermostat, at the same price."
                                .formatted(
                                        strategy.label(),
                                        scenario.perfectForesight() ? "with perfect foresight" : "with no foresight",
                                        LOCAL.format(scenario.start().atZone(zone)),
                                        LOCAL.format(scenario.end().atZone(zone)),
                                        zone))
                .headline(headline())
                .heading("Inside the band")
                .table(water())
                .heading("Money and energy")
                .table(money());
        if (strategy == Strategy.ALL_MARKETS) {
            page.paragraph(
                    "The aFRR part is an estimate: activations are simulated. It also shifts energy between the other markets, so only a run with the spot strategy shows the cost without it.");
        }
        page.heading("Over time")
                .paragraph(
                        "Drag across a chart to zoom in on all of them, and double-click to zoom out. Click a name to hide its line.");
        new Timeline(roster, scenario, run, reference).charts().forEach(page::chart);
        if (roster.fleet().assets().size() > 1) {
            page.heading("Stations, the worst breach first").table(stations());
        }
        if (!run.outcome().estimates().isEmpty()) {
            page.heading("What the estimator found, the furthest off first")
                    .paragraph(
                            "A factor of 1 is as the fleet file or the forecast states. The load is the inflow, or a boiler's draw.")
                    .table(estimates());
        }
        return page.heading("What was real")
                .table(provenance.of(roster, strategy, scenario))
                .html();
    }

    private Map<String, String> headline() {
        Outcome ours = run.outcome();
        Outcome theirs = reference.outcome();
        double savedEur = theirs.costEur().subtract(ours.costEur()).doubleValue();
        Map<String, String> figures = new LinkedHashMap<>();
        figures.put(
                "hours outside the band; reference " + Sheet.figure(theirs.stepsOutsideBand() * Quarters.HOURS, 2),
                Sheet.figure(ours.stepsOutsideBand() * Quarters.HOURS, 2));
        ours.byGauge()
                .forEach((gauge, levels) -> figures.put(
                        "worst breach; level control "
                                + small(gauge, levelControl.levels(gauge).worstBreach()),
                        small(gauge, levels.worstBreach())));
        figures.put(
                savedEur < 0 ? "dearer than the reference" : "saved on the reference",
                "EUR " + Sheet.figure(Math.abs(savedEur), 0));
        if (Double.isFinite(ours.costOver(theirs))) {
            figures.put("cost over reference cost", Sheet.figure(ours.costOver(theirs), 3));
        }
        return figures;
    }

    private Sheet water() {
        List<List<Object>> rows = new ArrayList<>();
        rows.add(row("Quarter-hours outside the band, summed over stations", 0, Outcome::stepsOutsideBand));
        for (Gauge gauge : run.outcome().byGauge().keySet()) {
            rows.add(row(
                    "Worst breach, " + gauge.smallUnit(),
                    decimals(gauge),
                    outcome -> gauge.small(outcome.levels(gauge).worstBreach())));
            rows.add(row(
                    "Above target at the end, " + gauge.smallUnit(),
                    decimals(gauge),
                    outcome -> gauge.small(outcome.levels(gauge).endAboveTarget())));
        }
        rows.add(row("Starts", 0, Outcome::starts));
        run.outcome()
                .figures()
                .keySet()
                .forEach(name -> rows.add(row(
                        name,
                        name.equals("gate_m3") ? 0 : 2,
                        outcome -> outcome.figures().getOrDefault(name, 0.0))));
        return compared(rows);
    }

    private Sheet estimates() {
        return new Sheet(
                List.of(
                        Sheet.Column.text("station"),
                        Sheet.Column.text("on"),
                        new Sheet.Column("factor", 3),
                        new Sheet.Column("standard deviation", 3)),
                run.outcome().estimates().stream()
                        .flatMap(estimate -> estimate.getFactors().stream()
                                .map(factor -> List.<Object>of(
                                        roster.asset(estimate.getAssetId()).name(),
                                        factor.getName(),
                                        factor.getValue(),
                                        factor.getSigma())))
                        .sorted(Comparator.comparingDouble(row -> -Math.abs((double) row.get(2) - 1)))
                        .limit(MOST_ESTIMATES)
                        .toList());
    }

    private static String small(Gauge gauge, double difference) {
        return Sheet.figure(gauge.small(difference), decimals(gauge)) + " " + gauge.smallUnit();
    }

    private static int decimals(Gauge gauge) {
        return gauge.small(gauge.tolerance()) < 1 ? 1 : 0;
    }

    private Sheet money() {
        List<List<Object>> rows = new ArrayList<>();
        rows.add(row("Cost, EUR", 2, outcome -> outcome.costEur().doubleValue()));
        Entries.MARKETS.forEach((name, cash) -> rows.add(row(
                "– " + name + (name.equals("aFRR") ? ", an estimate" : ""),
                2,
                outcome -> -outcome.cashEur(cash).doubleValue())));
        rows.add(row("Energy, MWh", 1, Outcome::energyMwh));
        rows.add(row("CO2, t", 1, Outcome::co2Tonnes));
        rows.add(row("Off the bought position, MWh", 1, Outcome::deviationMwh));
        rows.add(row("aFRR activations", 0, Outcome::activations));
        rows.add(row("Regulating volume upward, MWh", 1, outcome -> outcome.mwh(LedgerEntry::getAfrrUpWh)));
        rows.add(row("Regulating volume downward, MWh", 1, outcome -> outcome.mwh(LedgerEntry::getAfrrDownWh)));
        rows.add(row("Of that delivered, MWh", 1, Outcome::afrrDeliveredMwh));
        return compared(rows);
    }

    private Sheet stations() {
        List<List<Object>> rows = roster.fleet().assets().stream()
                .sorted(Comparator.comparingDouble(asset ->
                        -wear(run, asset).worstBreach() / asset.model().gauge().tolerance()))
                .map(asset -> {
                    Trace.Totals totals = run.trace().totals(asset.id());
                    return List.<Object>of(
                            asset.name(),
                            asset.owner(),
                            small(asset.model().gauge(), wear(run, asset).worstBreach()),
                            wear(run, asset).quartersOutside(),
                            wear(reference, asset).quartersOutside(),
                            totals.costEur(),
                            reference.trace().totals(asset.id()).costEur(),
                            totals.meteredWh() / 1e6,
                            totals.afrrWh() / 1e6,
                            wear(run, asset).starts());
                })
                .toList();
        return new Sheet(
                List.of(
                        Sheet.Column.text("station"),
                        Sheet.Column.text("owner"),
                        Sheet.Column.text("worst breach"),
                        new Sheet.Column("quarter-hours outside", 0),
                        new Sheet.Column("in the reference", 0),
                        new Sheet.Column("cost, EUR", 2),
                        new Sheet.Column("reference cost, EUR", 2),
                        new Sheet.Column("energy, MWh", 2),
                        new Sheet.Column("aFRR, MWh", 2),
                        new Sheet.Column("starts", 0)),
                rows);
    }

    private static Wear wear(Traced of, Asset asset) {
        return requireNonNull(of.trace().wear.get(asset.id()));
    }

    private List<Object> row(String title, int decimals, ToDoubleFunction<Outcome> value) {
        return Stream.<Object>concat(
                        Stream.of(title),
                        Stream.of(run.outcome(), reference.outcome(), levelControl)
                                .map(outcome -> new Sheet.Figure(value.applyAsDouble(outcome), decimals)))
                .toList();
    }

    private Sheet compared(List<List<Object>> rows) {
        return new Sheet(
                Stream.of("", "this run", "reference", "level control")
                        .map(Sheet.Column::text)
                        .toList(),
                rows);
    }
}
