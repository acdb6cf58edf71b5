package io.headroom.backtest.internal.study;

import static java.util.Objects.requireNonNull;

import io.headroom.backtest.internal.report.Sheet;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.settings.internal.text.Place;
import io.headroom.simulator.internal.replay.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * The study that repeats the four market years of Van der Heijden et al., whose reference buys all of its energy at one
 * futures price.
 */
final class PaperYears {
    private record Published(double futuresEurMwh, double costRatio, double energyRatio) {}

    private static final Map<String, Published> PAPER = Map.of(
            "NL 2017", new Published(37.60, 0.90, 1.07),
            "NL 2019", new Published(47.31, 0.84, 1.29),
            "DE 2017", new Published(35.44, 0.44, 1.32),
            "DE 2019", new Published(45.43, 0.50, 1.29));

    private PaperYears() {}

    static Finding of(Lab lab) {
        List<MarketYear> years = MarketYear.of(lab);
        List<String> names = years.stream()
                .map(year -> nameOf(year, lab.prepare(year.changes())))
                .toList();
        List<List<Object>> rows = new ArrayList<>();
        for (int i = 0; i < years.size(); i++) {
            Published paper = requireNonNull(PAPER.get(names.get(i)));
            Backtest.Result result =
                    lab.run(names.get(i), lab.prepare(years.get(i).changes()));
            Outcome run = result.run().outcome();
            Outcome reference = result.reference().outcome();
            rows.add(List.of(
                    names.get(i),
                    paper.futuresEurMwh,
                    run.costEur().doubleValue() / (paper.futuresEurMwh * reference.energyMwh()),
                    paper.costRatio,
                    run.costOver(reference),
                    run.energyMwh() / reference.energyMwh(),
                    paper.energyRatio));
        }
        var table = new Sheet(
                List.of(
                        Sheet.Column.text("year"),
                        new Sheet.Column("futures, EUR/MWh", 2),
                        new Sheet.Column("cost ratio at futures", 2),
                        new Sheet.Column("paper cost ratio", 2),
                        new Sheet.Column("cost ratio at day-ahead", 2),
                        new Sheet.Column("energy ratio", 2),
                        new Sheet.Column("paper energy ratio", 2)),
                rows);
        Backtest first = lab.prepare(years.get(0).changes());
        return new Finding(
                "The paper's years against a futures price",
                "The paper (Van der Heijden et al., Multi-market Demand Response from pump-controlled open canal systems) charges its reference a futures price, so its ratio mixes flexibility with the gap between futures and spot. The ratio at day-ahead prices leaves that gap out. The first case is "
                        + first.inWords() + ".",
                table,
                List.of(
                        Finding.chart("Cost over reference cost", table, 2, 3, 4),
                        Finding.chart("Energy over reference energy", table, 5, 6)),
                first.inputs(lab.provenance()));
    }

    private static String nameOf(MarketYear year, Backtest backtest) {
        String name = (year.isGerman() ? "DE " : "NL ")
                + backtest.roster().market().dayOf(backtest.scenario().start()).getYear();
        if (!PAPER.containsKey(name)) {
            throw Place.of(year.file())
                    .error("the paper has no futures price for " + name + "; it has "
                            + String.join(", ", new TreeSet<>(PAPER.keySet())));
        }
        return name;
    }
}
