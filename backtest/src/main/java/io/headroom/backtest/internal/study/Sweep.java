package io.headroom.backtest.internal.study;

import io.headroom.backtest.internal.report.Sheet;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.internal.text.Place;
import io.headroom.simulator.internal.replay.Outcome;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A study that runs one backtest for each of a list of cases.
 *
 * @param axis the name of the quantity that differs between the cases
 */
public record Sweep(String title, String axis, List<Case> cases) {
    private static final int MOST_CASES = 200;

    /** One case: its label, which is a text or a number, and the settings that it overrides. */
    public record Case(Object label, Map<String, String> changes) {}

    /** Parses {@code PATH=V1,V2,...}. A comma inside brackets or braces is part of its value. */
    public static Sweep parse(String text) {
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
                            "sweep " + Place.quote(text) + ": value " + (cases.size() + 1) + " is empty");
                }
                cases.add(new Case(
                        value.matches("-?\\d{1,12}(\\.\\d{1,9})?")
                                ? new Sheet.Figure(Double.parseDouble(value), new BigDecimal(value).scale())
                                : value,
                        Map.of(parts[0].strip(), value)));
                from = i + 1;
            }
        }
        if (depth != 0 || cases.size() > MOST_CASES) {
            throw new BadInputException("sweep " + Place.quote(text)
                    + (depth != 0 ? ": its brackets do not match" : ": more than " + MOST_CASES + " values"));
        }
        return new Sweep("Sweep of " + parts[0], parts[0], cases);
    }

    public Finding run(Lab lab) {
        // Every case is validated first, so that an error in the last one is reported before any run.
        cases.forEach(each -> lab.prepare(each.changes()));
        List<List<Object>> rows = new ArrayList<>();
        for (Case each : cases) {
            Backtest.Result result =
                    lab.run("case %d of %d".formatted(rows.size() + 1, cases.size()), lab.prepare(each.changes()));
            Outcome run = result.run().outcome();
            Outcome reference = result.reference().outcome();
            rows.add(List.of(
                    each.label(),
                    run.costEur(),
                    reference.costEur(),
                    run.costOver(reference),
                    run.energyMwh(),
                    reference.energyMwh(),
                    run.stepsOutsideBand(),
                    reference.stepsOutsideBand(),
                    run.starts()));
        }
        var table = new Sheet(
                List.of(
                        Sheet.Column.text(axis),
                        new Sheet.Column("cost, EUR", 0),
                        new Sheet.Column("reference cost, EUR", 0),
                        new Sheet.Column("cost ratio", 3),
                        new Sheet.Column("energy, MWh", 1),
                        new Sheet.Column("reference energy, MWh", 1),
                        new Sheet.Column("steps outside band", 0),
                        new Sheet.Column("reference steps outside band", 0),
                        new Sheet.Column("starts", 0)),
                rows);
        Backtest first = lab.prepare(cases.get(0).changes());
        return new Finding(
                title,
                "Each case is a backtest beside its own least-energy reference. The first is " + first.inWords() + ".",
                table,
                List.of(
                        Finding.chart("Cost, EUR", table, 1, 2),
                        Finding.chart("Energy, MWh", table, 4, 5),
                        Finding.chart("Quarter-hours outside the band", table, 6, 7)),
                first.inputs(lab.provenance()));
    }
}
