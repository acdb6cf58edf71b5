package io.headroom.data.internal.trades;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.MeterData;
import io.headroom.settings.internal.text.CsvReader;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.TimeColumn;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Reads settlement meter data from a table with the columns {@code asset} or {@code ean}, {@code start} and {@code
 * kwh}. Each row covers one quarter-hour.
 */
public final class MeterCsv {
    private MeterCsv() {}

    public static boolean matchesHeader(List<String> columns) {
        return columns.contains("kwh") && (columns.contains("asset") || columns.contains("ean"));
    }

    /** Reads the table. A row without a value is skipped, so the ledger keeps Headroom's own measurement for it. */
    public static List<MeterData> read(CsvReader table, FleetIndex fleet, Instant knownAt) {
        String keyName = table.columns().contains("asset") ? "asset" : "ean";
        Map<String, List<Asset>> assets = fleet.definition().assets().stream()
                .collect(Collectors.groupingBy(asset -> keyName.equals("asset")
                        ? asset.id()
                        : asset.connection().ean()));
        assets.remove("");
        TimeColumn starts =
                table.timeColumn(table.column("start"), fleet.market().zone());
        Map<String, MeterData> data = new LinkedHashMap<>();
        table.forEachRow(row -> {
            String key = row.text(table.column(keyName));
            List<Asset> named = assets.get(key);
            if (named == null) {
                throw row.location().error("the fleet has no " + keyName + " " + InputLocation.quote(key));
            }
            if (named.size() > 1) {
                throw row.location()
                        .error(named.size()
                                + " assets share this EAN; give a row for each, under a column named asset");
            }
            Instant start = starts.read(row, key);
            double kwh = row.number(table.column("kwh"));
            if (!Quarters.isBoundary(start) || kwh < 0) {
                throw row.location().error("start must be on a quarter-hour, and kwh must not be negative");
            }
            if (!Double.isNaN(kwh)) {
                var reading = new MeterData(named.get(0).id(), start, knownAt, Math.round(kwh * 1000));
                MeterData earlier = data.put(key + "/" + start, reading);
                if (earlier != null && !earlier.equals(reading)) {
                    throw row.location().error("an earlier row gives a different kwh for this quarter-hour");
                }
            }
        });
        return List.copyOf(data.values());
    }
}
