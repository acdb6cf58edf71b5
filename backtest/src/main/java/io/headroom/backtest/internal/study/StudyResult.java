package io.headroom.backtest.internal.study;

import io.headroom.backtest.internal.report.HtmlPage;
import io.headroom.backtest.internal.report.ReportChart;
import io.headroom.backtest.internal.report.ResultTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The result of a study, as a table and charts.
 *
 * @param method a few sentences on how the study was done
 * @param inputs a table of which inputs were real, modelled or generated
 */
public record StudyResult(
        String title, String method, ResultTable table, List<ReportChart> charts, ResultTable inputs) {
    public String html() {
        HtmlPage page = new HtmlPage(title).paragraph(method).table(table);
        charts.forEach(page::chart);
        return page.heading("Which inputs were real").table(inputs).html();
    }

    /**
     * A chart of the given columns against the table's first column: lines if the first column holds ascending numbers,
     * and bars otherwise.
     */
    public static ReportChart chart(String title, ResultTable table, int... columns) {
        List<String> cases =
                table.rows().stream().map(row -> table.formatCell(row, 0)).toList();
        double[] x = column(table, 0);
        boolean isScale = x.length > 1 && IntStream.range(1, x.length).allMatch(i -> x[i] > x[i - 1]);
        return new ReportChart(
                title,
                table.columns().get(0).title(),
                isScale ? x : IntStream.range(0, x.length).asDoubleStream().toArray(),
                isScale ? List.of() : cases,
                null,
                table.columns().get(columns[0]).decimals(),
                Arrays.stream(columns)
                        .mapToObj(column -> new ReportChart.Line(
                                table.columns().get(column).title(),
                                isScale ? ReportChart.Style.LINE : ReportChart.Style.BARS,
                                column(table, column)))
                        .toList());
    }

    private static double[] column(ResultTable table, int column) {
        return table.rows().stream()
                .mapToDouble(row -> ResultTable.numberOf(row.get(column)))
                .toArray();
    }
}
