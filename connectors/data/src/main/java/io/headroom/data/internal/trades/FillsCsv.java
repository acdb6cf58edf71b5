package io.headroom.data.internal.trades;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Fill;
import io.headroom.schemas.FillStatus;
import io.headroom.schemas.Market;
import io.headroom.settings.internal.text.CsvReader;
import io.headroom.settings.internal.text.CsvRow;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.text.TimeColumn;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Reads auction results and intraday trades from a table with the columns {@code id, pool, market, start, end, mw,
 * eur_mwh}, and optionally {@code status}.
 */
public final class FillsCsv {
    private FillsCsv() {}

    public static boolean matchesHeader(List<String> columns) {
        return columns.contains("market") && columns.contains("mw");
    }

    public static List<Fill> read(CsvReader csvReader, FleetIndex fleet, Instant knownAt) {
        ZoneId zone = fleet.market().zone();
        TimeColumn starts = csvReader.timeColumn(csvReader.column("start"), zone);
        TimeColumn ends = csvReader.timeColumn(csvReader.column("end"), zone);
        boolean namesPools =
                csvReader.columns().contains("pool") || fleet.poolIds().size() > 1;
        Map<String, Fill> fills = new LinkedHashMap<>();
        csvReader.forEachRow(csvRow -> {
            String pool = namesPools
                    ? csvRow.text(csvReader.column("pool"))
                    : fleet.poolIds().get(0);
            if (!fleet.hasPool(pool)) {
                throw csvRow.location().error(InputNames.describeUnknown("pool", pool, fleet.poolIds()));
            }
            Instant start = starts.read(csvRow);
            Instant end = ends.read(csvRow);
            if (!Quarters.isBoundary(start)
                    || !Quarters.isBoundary(end)
                    || !end.isAfter(start)
                    || Duration.between(start, end).toHours() > 25) {
                throw csvRow.location().error("start and end must be quarter-hours, in that order and within a day");
            }
            FillStatus status = csvReader.columns().contains("status")
                            && !csvRow.text(csvReader.column("status")).isEmpty()
                    ? parseEnum(csvRow, csvReader.column("status"), "status", FillStatus.values())
                    : FillStatus.FILLED;
            boolean isFilled = status == FillStatus.FILLED;
            var fill = new Fill(
                    csvRow.text(csvReader.column("id")),
                    pool,
                    parseEnum(csvRow, csvReader.column("market"), "market", Market.values()),
                    start,
                    end,
                    knownAt,
                    status,
                    isFilled ? csvRow.number(csvReader.column("mw")) : 0,
                    isFilled ? csvRow.number(csvReader.column("eur_mwh")) : 0);
            if (fill.getId().isEmpty() || Double.isNaN(fill.getMw() + fill.getEurMwh())) {
                throw csvRow.location().error("a fill needs an id, a volume and a price");
            }
            Fill twin = fills.put(pool + "/" + fill.getId() + "/" + start, fill);
            if (twin != null && !twin.equals(fill)) {
                throw csvRow.location()
                        .error("an earlier row gives other figures for " + InputLocation.quote(fill.getId())
                                + " at this start");
            }
        });
        return List.copyOf(fills.values());
    }

    private static <E extends Enum<E>> E parseEnum(CsvRow csvRow, int column, String what, E[] values) {
        List<String> words = Arrays.stream(values)
                .map(value -> value.name().toLowerCase(Locale.ROOT))
                .toList();
        int index = words.indexOf(InputNames.normalise(csvRow.text(column)));
        if (index < 0) {
            throw csvRow.location().error(InputNames.describeUnknown(what, csvRow.text(column), words));
        }
        return values[index];
    }
}
