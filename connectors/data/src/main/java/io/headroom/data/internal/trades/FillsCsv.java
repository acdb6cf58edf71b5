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

    public static List<Fill> read(CsvReader table, FleetIndex fleet, Instant knownAt) {
        ZoneId zone = fleet.market().zone();
        TimeColumn starts = table.timeColumn(table.column("start"), zone);
        TimeColumn ends = table.timeColumn(table.column("end"), zone);
        boolean namesPools = table.columns().contains("pool") || fleet.poolIds().size() > 1;
        Map<String, Fill> fills = new LinkedHashMap<>();
        table.forEachRow(row -> {
            String pool = namesPools
                    ? row.text(table.column("pool"))
                    : fleet.poolIds().get(0);
            if (!fleet.hasPool(pool)) {
                throw row.location().error(InputNames.describeUnknown("pool", pool, fleet.poolIds()));
            }
            Instant start = starts.read(row);
            Instant end = ends.read(row);
            if (!Quarters.isBoundary(start)
                    || !Quarters.isBoundary(end)
                    || !end.isAfter(start)
                    || Duration.between(start, end).toHours() > 25) {
                throw row.location()
                        .error(
                                "start and end must be on quarter-hours, with the end after the start and at most a day later");
            }
            FillStatus status = table.columns().contains("status")
                            && !row.text(table.column("status")).isEmpty()
                    ? parseEnum(row, table.column("status"), "status", FillStatus.values())
                    : FillStatus.FILLED;
            boolean isFilled = status == FillStatus.FILLED;
            var fill = new Fill(
                    row.text(table.column("id")),
                    pool,
                    parseEnum(row, table.column("market"), "market", Market.values()),
                    start,
                    end,
                    knownAt,
                    status,
                    isFilled ? row.number(table.column("mw")) : 0,
                    isFilled ? row.number(table.column("eur_mwh")) : 0);
            if (fill.getId().isEmpty() || Double.isNaN(fill.getMw() + fill.getEurMwh())) {
                throw row.location().error("a fill needs an id, a volume and a price");
            }
            Fill earlier = fills.put(pool + "/" + fill.getId() + "/" + start, fill);
            if (earlier != null && !earlier.equals(fill)) {
                throw row.location()
                        .error("an earlier row gives different figures for " + InputLocation.quote(fill.getId())
                                + " at this start");
            }
        });
        return List.copyOf(fills.values());
    }

    private static <E extends Enum<E>> E parseEnum(CsvRow row, int column, String what, E[] values) {
        List<String> names = Arrays.stream(values)
                .map(value -> value.name().toLowerCase(Locale.ROOT))
                .toList();
        int index = names.indexOf(InputNames.normalise(row.text(column)));
        if (index < 0) {
            throw row.location().error(InputNames.describeUnknown(what, row.text(column), names));
        }
        return values[index];
    }
}
