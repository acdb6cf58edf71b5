package io.headroom.backtest.internal.study;

import io.headroom.backtest.internal.report.ResultTable;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.simulator.internal.replay.ReplayResult;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A study that runs one backtest for each of a list of cases.
 *
 * @param axis the name of the quantity that differs between the cases
 */
public record ParameterSweep(String title, String axis, List<Case> cases) {
    private static final int MAX_CASES = 200;

    /** One case: its label, which is a text or a number, and the settings that it overrides. */
    public record Case(Object label, Map<String, String> overrides) {}

    /** Parses {@code PATH=V1,V2,...}. A comma inside brackets or braces is part of its value. */
    public static ParameterSweep parse(String text) {
        String[] parts = text.split("=", 2);
        List<Case> cases = new ArrayList<>();
        int depth = 0;
        int from = 0;
        String values = parts[1] + ",";
        for (int i = 0; i < values.length(); i++) {
            depth += "[{".indexOf(values.charAt(i)) >= 0 ? 1 : "]}".indexOf(values.charAt(i)) >= 0 ? -1 : 0;
            if (values.charAt(i) == ',' && depth == 0) {
                String value = values.substring(from, i).strip();
                if (value.isEmpty()) {
                    throw new BadInputException(
                            "sweep " + InputLocation.quote(text) + ": value " + (cases.size() + 1) + " is empty");
                }
                cases.add(new Case(
                        value.matches("-?\\d{1,12}(\\.\\d{1,9})?")
                                ? new ResultTable.Figure(Double.parseDouble(value), new BigDecimal(value).scale())
                                : value,
                        Map.of(parts[0].strip(), value)));
                from = i + 1;
            }
        }
        if (depth != 0 || cases.size() > MAX_CASES) {
            throw new BadInputException("sweep " + InputLocation.quote(text)
                    + (depth != 0 ? ": its brackets do not match" : ": more than " + MAX_CASES + " values"));
        }
        return new ParameterSweep("Sweep of " + parts[0], parts[0], cases);
    }

    public StudyResult run(StudyContext context) {
        // Every case is validated first, so that an error in the last one is reported before any run.
        cases.forEach(each -> context.prepare(each.overrides()));
        List<List<Object>> rows = new ArrayList<>();
        for (Case each : cases) {
            Backtest.Result result = context.run(
                    "case %d of %d".formatted(rows.size() + 1, cases.size()), context.prepare(each.overrides()));
            ReplayResult run = result.run().result();
            ReplayResult reference = result.reference().result();
            rows.add(List.of(
                    each.label(),
                    run.costEur(),
                    reference.costEur(),
                    run.costRatio(reference),
                    run.energyMwh(),
                    reference.energyMwh(),
                    run.stepsOutsideBand(),
                    reference.stepsOutsideBand(),
                    run.starts()));
        }
        var table = new ResultTable(
                List.of(
                        ResultTable.Column.text(axis),
                        new ResultTable.Column("cost, EUR", 0),
                        new ResultTable.Column("reference cost, EUR", 0),
                        new ResultTable.Column("cost ratio", 3),
                        new ResultTable.Column("energy, MWh", 1),
                        new ResultTable.Column("reference energy, MWh", 1),
                        new ResultTable.Column("steps outside band", 0),
                        new ResultTable.Column("reference steps outside band", 0),
                        new ResultTable.Column("starts", 0)),
                rows);
        Backtest first = context.prepare(cases.get(0).overrides());
        return new StudyResult(
                title,
                "Each case is a backtest, compared with its own least-energy reference. The first case is "
                        + first.describe() + ".",
                table,
                List.of(
                        StudyResult.chart("Cost, EUR", table, 1, 2),
                        StudyResult.chart("Energy, MWh", table, 4, 5),
                        StudyResult.chart("Quarter-hours outside the band", table, 6, 7)),
                first.provenanceTable(context.provenance()));
    }
}
