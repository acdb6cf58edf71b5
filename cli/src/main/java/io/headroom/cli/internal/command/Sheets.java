package io.headroom.cli.internal.command;

import io.headroom.backtest.internal.report.Sheet;
import io.headroom.data.internal.export.Csv;
import io.headroom.settings.internal.text.Names;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Formats a study's table as terminal text, as CSV and as JSON. */
final class Sheets {
    private Sheets() {}

    static void print(Sheet sheet, PrintWriter out) {
        List<List<String>> lines = new ArrayList<>();
        lines.add(sheet.columns().stream().map(Sheet.Column::title).toList());
        sheet.rows()
                .forEach(row -> lines.add(IntStream.range(0, row.size())
                        .mapToObj(column -> sheet.shown(row, column))
                        .toList()));
        int[] widths = IntStream.range(0, sheet.columns().size())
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

    static CharSequence csv(Sheet sheet) {
        var text = new StringBuilder();
        var csv = new Csv(text, sheet.columns().stream().map(Sheets::key).toArray(String[]::new));
        fields(sheet).forEach(row -> csv.row(row.values().toArray()));
        return text;
    }

    static List<Map<String, @Nullable Object>> fields(Sheet sheet) {
        List<Map<String, @Nullable Object>> rows = new ArrayList<>();
        for (List<Object> row : sheet.rows()) {
            Map<String, @Nullable Object> fields = new LinkedHashMap<>();
            for (int column = 0; column < row.size(); column++) {
                double number = Sheet.numberOf(row.get(column));
                fields.put(
                        key(sheet.columns().get(column)),
                        row.get(column) instanceof String text
                                ? text
                                : Double.isFinite(number) ? (Object) (Math.rint(number * 1e6) / 1e6) : null);
            }
            rows.add(fields);
        }
        return rows;
    }

    private static String key(Sheet.Column column) {
        return Names.normalise(column.title().replace("%", "percent"));
    }
}
