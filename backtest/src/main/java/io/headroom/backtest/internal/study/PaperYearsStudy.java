package io.headroom.backtest.internal.study;

import static java.util.Objects.requireNonNull;

import io.headroom.backtest.internal.report.ResultTable;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.simulator.internal.replay.ReplayResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * The study that repeats the four market years of Van der Heijden et al., whose reference buys all of its energy at one
 * futures price.
 */
final class PaperYearsStudy {
    private record Published(double futuresEurMwh, double costRatio, double energyRatio) {}

    private static final Map<String, Published> PAPER = Map.of(
            "NL 2017", new Published(37.60, 0.90, 1.07),
            "NL 2019", new Published(47.31, 0.84, 1.29),
            "DE 2017", new Published(35.44, 0.44, 1.32),
            "DE 2019", new Published(45.43, 0.50, 1.29));

    private PaperYearsStudy() {}

    static StudyResult run(StudyContext context) {
        List<MarketYear> years = MarketYear.listFrom(context);
        List<String> names = years.stream()
                .map(year -> nameOf(year, context.prepare(year.overrides())))
                .toList();
        List<List<Object>> rows = new ArrayList<>();
        for (int i = 0; i < years.size(); i++) {
            Published paper = requireNonNull(PAPER.get(names.get(i)));
            Backtest.Result result =
                    context.run(names.get(i), context.prepare(years.get(i).overrides()));
            ReplayResult run = result.run().result();
            ReplayResult reference = result.reference().result();
            rows.add(List.of(
                    names.get(i),
                    paper.futuresEurMwh,
                    run.costEur().doubleValue() / (paper.futuresEurMwh * reference.energyMwh()),
                    paper.costRatio,
                    run.costRatio(reference),
                    run.energyMwh() / reference.energyMwh(),
                    paper.energyRatio));
        }
        var table = new ResultTable(
                List.of(
                        ResultTable.Column.text("year"),
                        new ResultTable.Column("futures, EUR/MWh", 2),
                        new ResultTable.Column("cost ratio at futures", 2),
                        new ResultTable.Column("paper cost ratio", 2),
                        new ResultTable.Column("cost ratio at day-ahead", 2),
                        new ResultTable.Column("energy ratio", 2),
                        new ResultTable.Column("paper energy ratio", 2)),
                rows);
        Backtest first = context.prepare(years.get(0).overrides());
        return new StudyResult(
                "The paper's years against a futures price",
                "The paper (Van der Heijden et al., Multi-market Demand Response from pump-controlled open canal systems) charges its reference run a futures price, so its cost ratio mixes the value of flexibility with the gap between futures and spot. The ratio at day-ahead prices leaves that gap out. The first case is "
                        + first.describe() + ".",
                table,
                List.of(
                        StudyResult.chart("Cost as a multiple of the reference's", table, 2, 3, 4),
                        StudyResult.chart("Energy as a multiple of the reference's", table, 5, 6)),
                first.provenanceTable(context.provenance()));
    }

    private static String nameOf(MarketYear year, Backtest backtest) {
        String name = (year.isGerman() ? "DE " : "NL ")
                + backtest.fleet().market().dayOf(backtest.scenario().start()).getYear();
        if (!PAPER.containsKey(name)) {
            throw InputLocation.of(year.file())
                    .error("the paper has no futures price for " + name + "; it has "
                            + String.join(", ", new TreeSet<>(PAPER.keySet())));
        }
        return name;
    }
}
