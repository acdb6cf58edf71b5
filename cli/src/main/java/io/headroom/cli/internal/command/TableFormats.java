package io.headroom.cli.internal.command;

import io.headroom.backtest.internal.report.ResultTable;
import io.headroom.data.internal.export.CsvWriter;
import io.headroom.settings.internal.text.InputNames;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Formats a study's table as terminal text, as CSV and as JSON. */
final class TableFormats {
    private TableFormats() {}

    static void print(ResultTable table, PrintWriter out) {
        List<List<String>> lines = new ArrayList<>();
        lines.add(table.columns().stream().map(ResultTable.Column::title).toList());
        table.rows()
                .forEach(row -> lines.add(IntStream.range(0, row.size())
                        .mapToObj(column -> table.formatCell(row, column))
                        .toList()));
        int[] widths = IntStream.range(0, table.columns().size())
                .map(column -> lines.stream()
                        .mapToInt(line -> line.get(column).length())
                        .max()
                        .orElseThrow())
                .toArray();
        for (List<String> line : lines) {
            out.println(IntStream.range(0, widths.length)
                    .mapToObj(column ->
                            " ".repeat(widths[column] - line.get(column).length()) + line.get(column))
                    .collect(Collectors.joining("  ")));
        }
    }

    static CharSequence csv(ResultTable table) {
        var text = new StringBuilder();
        var csvWriter = new CsvWriter(
                text, table.columns().stream().map(TableFormats::key).toArray(String[]::new));
        fields(table).forEach(row -> csvWriter.writeRow(row.values().toArray()));
        return text;
    }

    static List<Map<String, @Nullable Object>> fields(ResultTable table) {
        List<Map<String, @Nullable Object>> rows = new ArrayList<>();
        for (List<Object> row : table.rows()) {
            Map<String, @Nullable Object> fields = new LinkedHashMap<>();
            for (int column = 0; column < row.size(); column++) {
                double number = ResultTable.numberOf(row.get(column));
                fields.put(
                        key(table.columns().get(column)),
                        row.get(column) instanceof String text
                                ? text
                                : Double.isFinite(number) ? (Object) (Math.rint(number * 1e6) / 1e6) : null);
            }
            rows.add(fields);
        }
        return rows;
    }

    private static String key(ResultTable.Column column) {
        return InputNames.normalise(column.title().replace("%", "percent"));
    }
}
