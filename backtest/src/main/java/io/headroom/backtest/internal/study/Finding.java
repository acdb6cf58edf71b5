package io.headroom.backtest.internal.study;

import io.headroom.backtest.internal.report.Chart;
import io.headroom.backtest.internal.report.Page;
import io.headroom.backtest.internal.report.Sheet;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The result of a study, as a table and charts.
 *
 * @param method a few sentences on how the study was done
 * @param inputs a table of which inputs were real, modelled or generated
 */
public record Finding(String title, String method, Sheet table, List<Chart> charts, Sheet inputs) {
    public String html() {
        Page page = new Page(title).paragraph(method).table(table);
        charts.forEach(page::chart);
        return page.heading("What was real").table(inputs).html();
    }

    /**
     * A chart of the given columns against the table's first column: lines if the first column holds ascending numbers,
     * and bars otherwise.
     */
    static Chart chart(String title, Sheet table, int... columns) {
        List<String> cases =
                table.rows().stream().map(row -> table.shown(row, 0)).toList();
        double[] x = column(table, 0);
        boolean isScale = x.length > 1 && IntStream.range(1, x.length).allMatch(i -> x[i] > x[i - 1]);
        return new Chart(
                title,
                table.columns().get(0).title(),
                isScale ? x : IntStream.range(0, x.length).asDoubleStream().toArray(),
                isScale ? List.of() : cases,
                null,
                table.columns().get(columns[0]).decimals(),
                Arrays.stream(columns)
                        .mapToObj(column -> new Chart.Line(
                                table.columns().get(column).title(),
                                isScale ? Chart.Style.LINE : Chart.Style.BARS,
                                column(table, column)))
                        .toList());
    }

    private static double[] column(Sheet table, int column) {
        return table.rows().stream()
                .mapToDouble(row -> Sheet.numberOf(row.get(column)))
                .toArray();
    }
}
