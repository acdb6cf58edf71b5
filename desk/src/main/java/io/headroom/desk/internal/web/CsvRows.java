package io.headroom.desk.internal.web;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.domain.internal.CsvCells;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.csv.CSVFormat;

/** Writes flat records as CSV, with the same names and values that they have in JSON. */
final class CsvRows {
    private static final CSVFormat FORMAT =
            CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

    private CsvRows() {}

    static <T extends Record> String write(Class<T> type, List<T> rows) {
        List<String> names =
                Arrays.stream(type.getRecordComponents()).map(DeskJson::keyOf).toList();
        var text = new StringBuilder(FORMAT.format(names.toArray())).append('\n');
        for (JsonNode row : DeskJson.toTree(rows)) {
            text.append(FORMAT.format(
                            names.stream().map(name -> cell(row.path(name))).toArray()))
                    .append('\n');
        }
        return text.toString();
    }

    private static String cell(JsonNode value) {
        return CsvCells.format(
                value.isNull() ? null : value.isNumber() ? value.decimalValue().stripTrailingZeros() : value.asText());
    }
}
