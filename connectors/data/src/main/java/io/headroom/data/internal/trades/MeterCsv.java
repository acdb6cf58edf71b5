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
    public static List<MeterData> read(CsvReader csvReader, FleetIndex fleet, Instant knownAt) {
        String keyName = csvReader.columns().contains("asset") ? "asset" : "ean";
        Map<String, List<Asset>> assets = fleet.definition().assets().stream()
                .collect(Collectors.groupingBy(asset -> keyName.equals("asset")
                        ? asset.id()
                        : asset.gridConnection().ean()));
        assets.remove("");
        TimeColumn starts =
                csvReader.timeColumn(csvReader.column("start"), fleet.market().zone());
        Map<String, MeterData> data = new LinkedHashMap<>();
        csvReader.forEachRow(csvRow -> {
            String key = csvRow.text(csvReader.column(keyName));
            List<Asset> named = assets.get(key);
            if (named == null) {
                throw csvRow.location().error("the fleet has no " + keyName + " " + InputLocation.quote(key));
            }
            if (named.size() > 1) {
                throw csvRow.location()
                        .error(named.size()
                                + " assets share this EAN; give a row for each, under a column named asset");
            }
            Instant start = starts.read(csvRow, key);
            double kwh = csvRow.number(csvReader.column("kwh"));
            if (!Quarters.isBoundary(start) || kwh < 0) {
                throw csvRow.location().error("a row needs the start of a quarter-hour, and a use of zero or more");
            }
            if (!Double.isNaN(kwh)) {
                var reading = new MeterData(named.get(0).id(), start, knownAt, Math.round(kwh * 1000));
                MeterData twin = data.put(key + "/" + start, reading);
                if (twin != null && !twin.equals(reading)) {
                    throw csvRow.location().error("an earlier row gives another use for this quarter-hour");
                }
            }
        });
        return List.copyOf(data.values());
    }
}
