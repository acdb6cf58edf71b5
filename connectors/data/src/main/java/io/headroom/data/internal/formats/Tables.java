package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.Harvest;
import io.headroom.settings.internal.text.Place;
import io.headroom.settings.internal.text.Table;
import java.io.Reader;
import java.util.List;
import java.util.stream.Stream;

/** Recognises a table's format by its header, and passes the table to the reader for that format. */
final class Tables {
    /** The header is the first line that has one of these columns. A star matches any ending. */
    private static final List<String> LANDMARKS = Stream.concat(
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

    private Tables() {}

    static void read(Place source, Reader text, Harvest harvest) {
        try (Table table = Table.open(source.source(), text, LANDMARKS)) {
            List<String> columns = table.columns();
            if (columns.contains("yyyymmdd")) {
                WeatherFormats.knmi(table, harvest);
            } else if (columns.contains("waarnemingdatum")) {
                WaterFormats.waterinfoBulk(table, harvest);
            } else if (columns.containsAll(List.of("datum", "locatie", "eenheid"))) {
                WaterFormats.waterinfoChart(table, harvest);
            } else if (table.hasColumn("timeinterval_start.*|ptu|pte")) {
                MarketTables.tennet(table, harvest);
            } else if (table.hasColumn("rebap.*|id_aep.*")) {
                MarketTables.netztransparenz(table, harvest);
            } else if (table.hasColumn(MarketTables.ENTSOE_TIME)) {
                MarketTables.entsoe(table, harvest);
            } else if (!MarketTables.smard(table, harvest)) {
                PlainTable.read(table, harvest);
            }
        }
    }
}
