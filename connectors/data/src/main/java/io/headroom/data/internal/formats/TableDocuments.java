package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.SeriesCollector;
import io.headroom.settings.internal.text.CsvReader;
import io.headroom.settings.internal.text.InputLocation;
import java.io.Reader;
import java.util.List;
import java.util.stream.Stream;

/** Recognises a table's format by its header, and passes the table to the reader for that format. */
final class TableDocuments {
    /** The header is the first line that has one of these columns. A star matches any ending. */
    private static final List<String> HEADER_KEYWORDS = Stream.concat(
                    PlainTable.TIME_COLUMNS.stream(),
                    Stream.of(
                            "mtu*",
                            "slot",
                            "datum_von",
                            "start_date",
                            "timeinterval_start*",
                            "waarnemingdatum",
                            "yyyymmdd",
                            "imbalance_settlement_period*"))
            .toList();

    private TableDocuments() {}

    static void read(InputLocation source, Reader text, SeriesCollector collector) {
        try (CsvReader table = CsvReader.open(source.source(), text, HEADER_KEYWORDS)) {
            List<String> columns = table.columns();
            if (columns.contains("yyyymmdd")) {
                WeatherFormats.readKnmi(table, collector);
            } else if (columns.contains("waarnemingdatum")) {
                WaterFormats.readWaterinfoBulk(table, collector);
            } else if (columns.containsAll(List.of("datum", "locatie", "eenheid"))) {
                WaterFormats.readWaterinfoChart(table, collector);
            } else if (table.hasColumnMatching("timeinterval_start.*|ptu|pte")) {
                MarketTables.readTennet(table, collector);
            } else if (table.hasColumnMatching("rebap.*|id_aep.*")) {
                MarketTables.readNetztransparenz(table, collector);
            } else if (table.hasColumnMatching(MarketTables.ENTSOE_TIME_COLUMN)) {
                MarketTables.readEntsoe(table, collector);
            } else if (!MarketTables.tryReadSmard(table, collector)) {
                PlainTable.read(table, collector);
            }
        }
    }
}
