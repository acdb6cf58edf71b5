package io.headroom.data.internal.trades;

import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Fill;
import io.headroom.schemas.FillStatus;
import io.headroom.schemas.Market;
import io.headroom.settings.internal.text.Names;
import io.headroom.settings.internal.text.Place;
import io.headroom.settings.internal.text.Row;
import io.headroom.settings.internal.text.Table;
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

    public static boolean fits(List<String> columns) {
        return columns.contains("market") && columns.contains("mw");
    }

    public static List<Fill> read(Table table, Roster roster, Instant knownAt) {
        ZoneId zone = roster.market().zone();
        TimeColumn starts = table.times(table.column("start"), zone);
        TimeColumn ends = table.times(table.column("end"), zone);
        boolean namesPools =
                table.columns().contains("pool") || roster.poolIds().size() > 1;
        Map<String, Fill> fills = new LinkedHashMap<>();
        table.forEachRow(row -> {
            String pool = namesPools
                    ? row.text(table.column("pool"))
                    : roster.poolIds().get(0);
            if (!roster.hasPool(pool)) {
                throw row.place().error(Names.unknown("pool", pool, roster.poolIds()));
            }
            Instant start = starts.read(row);
            Instant end = ends.read(row);
            if (!Quarters.isBoundary(start)
                    || !Quarters.isBoundary(end)
                    || !end.isAfter(start)
                    || Duration.between(start, end).toHours() > 25) {
                throw row.place().error("start and end must be quarter-hours, in that order and within a day");
            }
            FillStatus status = table.columns().contains("status")
                            && !row.text(table.column("status")).isEmpty()
                    ? word(row, table.column("status"), "status", FillStatus.values())
                    : FillStatus.FILLED;
            boolean isFilled = status == FillStatus.FILLED;
            var fill = new Fill(
                    row.text(table.column("id")),
                    pool,
                    word(row, table.column("market"), "market", Market.values()),
                    start,
                    end,
                    knownAt,
                    status,
                    isFilled ? row.number(table.column("mw")) : 0,
                    isFilled ? row.number(table.column("eur_mwh")) : 0);
            if (fill.getId().isEmpty() || Double.isNaN(fill.getMw() + fill.getEurMwh())) {
                throw row.place().error("a fill needs an id, a volume and a price");
            }
            Fill twin = fills.put(pool + "/" + fill.getId() + "/" + start, fill);
            if (twin != null && !twin.equals(fill)) {
                throw row.place()
                        .error("an earlier row gives other figures for " + Place.quote(fill.getId())
                                + " at this start");
            }
        });
        return List.copyOf(fills.values());
    }

    private static <E extends Enum<E>> E word(Row row, int column, String what, E[] values) {
        List<String> words = Arrays.stream(values)
                .map(value -> value.name().toLowerCase(Locale.ROOT))
                .toList();
        int index = words.indexOf(Names.normalise(row.text(column)));
        if (index < 0) {
            throw row.place().error(Names.unknown(what, row.text(column), words));
        }
        return values[index];
    }
}
