package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.Harvest;
import io.headroom.data.internal.series.Zones;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.Names;
import io.headroom.settings.internal.text.Place;
import io.headroom.settings.internal.text.Row;
import io.headroom.settings.internal.text.Table;
import io.headroom.settings.internal.text.TimeColumn;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the price tables that ENTSO-E's website, SMARD, netztransparenz and TenneT export. */
final class MarketTables {
    static final String ENTSOE_TIME = "mtu.*|slot|imbalance_settlement_period.*";

    private static final ZoneId CENTRAL = ZoneId.of("Europe/Berlin");
    private static final Map<String, ZoneId> CLOCKS = Map.of(
            "utc",
            ZoneOffset.UTC,
            "cet",
            CENTRAL,
            "eet",
            ZoneId.of("Europe/Helsinki"),
            "wet",
            ZoneId.of("Europe/Lisbon"));
    private static final String FIRST_SEQUENCE = "(sequence_)*(1|without_sequence)|";
    private static final Pattern UNTIL = Pattern.compile("\\h[-\u2013\u2014]\\h.*");

    private MarketTables() {}

    /**
     * Reads day-ahead prices from ENTSO-E's website. Its old layout labels local time as CET, and has an empty row for
     * the hour that is skipped in spring.
     */
    static void entsoe(Table table, Harvest harvest) {
        int time = IntStream.range(0, table.columns().size())
                .filter(i -> table.columns().get(i).matches(ENTSOE_TIME))
                .findFirst()
                .orElseThrow();
        ZoneId zone = Arrays.stream(table.columns().get(time).split("_"))
                .map(CLOCKS::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(CENTRAL);
        Map<Integer, String> columns = columns(
                table,
                name -> !name.isEmpty() && name.matches("day_ahead(_price)?(_eur_mwh|_mwh)?|" + FIRST_SEQUENCE)
                        ? SeriesNames.DAY_AHEAD
                        : "");
        if (columns.isEmpty()) {
            throw table.place()
                    .error(
                            "of ENTSO-E's website exports, day-ahead prices in EUR/MWh are read; take other data from its API, as XML");
        }
        Map<String, Boolean> isFirst = new HashMap<>();
        TimeColumn times = table.times(row -> UNTIL.matcher(row.text(time)).replaceFirst(""), zone);
        table.forEachRow(row -> {
            if (!isFirst.computeIfAbsent(row.textOf("sequence"), text -> isFirstSequence(text, row))) {
                harvest.noData("it has only sequence 2, which is another auction; the coupled price is not there yet");
            } else if (!row.textOf("currency").isEmpty()
                    && !row.textOf("currency").equalsIgnoreCase("EUR")) {
                throw row.place()
                        .error("prices in " + Place.quote(row.textOf("currency")) + " cannot be used; ask for EUR");
            } else {
                harvest.inZone(row.textOf("area"));
                put(row, times, row.textOf("area"), columns, harvest);
            }
        });
    }

    /** Reads a SMARD table, which has a column for each bidding zone. Returns false if the table is not SMARD's. */
    static boolean smard(Table table, Harvest harvest) {
        Map<Integer, String> zones = columns(
                table,
                name -> name.contains("_mwh")
                        ? Zones.code(name.replaceFirst("(_eur|_euro)?_mwh.*", ""))
                                .orElse("")
                        : "");
        if (zones.isEmpty() || !table.hasColumn("datum_von|start_date|anfang|uhrzeit")) {
            return false;
        }
        TimeColumn times = table.times(
                row -> (row.textOf("datum_von") + row.textOf("start_date") + row.textOf("datum") + " "
                                + row.textOf("anfang") + row.textOf("uhrzeit"))
                        .strip(),
                CENTRAL);
        table.forEachRow(row -> {
            Instant time = times.read(row);
            zones.forEach((column, zone) -> {
                harvest.inZone(zone);
                harvest.point(SeriesNames.DAY_AHEAD, time, row.number(column), row.place());
            });
        });
        return true;
    }

    /** Reads the German imbalance price (reBAP) or the intraday index (ID AEP). */
    static void netztransparenz(Table table, Harvest harvest) {
        Map<Integer, String> columns = columns(
                table,
                name -> name.startsWith("id_aep")
                        ? SeriesNames.INTRADAY
                        : name.startsWith("rebap_unter")
                                ? SeriesNames.SHORTAGE
                                : name.matches("rebap_.*berdeckt.*") ? SeriesNames.SURPLUS : "");
        TimeColumn times = table.times(
                row -> (row.textOf("datum") + row.textOf("datum_von") + " " + row.textOf("von")
                                + row.textOf("uhrzeit_von") + " " + row.textOf("zeitzone") + row.textOf("zeitzone_von"))
                        .strip(),
                CENTRAL);
        harvest.inZone("DE-LU");
        table.forEachRow(row -> put(row, times, "", columns, harvest));
    }

    static void tennet(Table table, Harvest harvest) {
        var points = new TennetPoints(
                harvest,
                table.hasColumn("timeinterval_start_utc") && !table.hasColumn("timeinterval_start_loc")
                        ? ZoneOffset.UTC
                        : TennetPoints.ZONE);
        boolean isOld = !table.hasColumn("timeinterval_start.*");
        int start = isOld
                ? table.columnStarting("dat")
                : table.hasColumn("timeinterval_start_loc")
                        ? table.column("timeinterval_start_loc")
                        : table.columnStarting("timeinterval_start");
        int end = isOld ? start : table.column(table.columns().get(start).replace("start", "end"));
        TimeColumn days = table.times(row -> row.text(start), ZoneOffset.UTC);
        TimeColumn ends = table.times(row -> row.text(end), ZoneOffset.UTC);
        table.forEachRow(row -> {
            var fields = new TennetPoints.Fields() {
                @Override
                public @Nullable String text(String name) {
                    return table.columns().contains(name) ? row.textOf(name) : null;
                }

                @Override
                public double number(String name) {
                    return table.columns().contains(name) ? row.number(table.column(name)) : Double.NaN;
                }
            };
            if (isOld) {
                points.take(
                        fields,
                        LocalDate.ofInstant(days.read(row), ZoneOffset.UTC),
                        fields.first("ptu", "pte"),
                        row.place());
            } else {
                points.take(fields, days.iso(row), ends.iso(row), row.place());
            }
        });
    }

    private static boolean isFirstSequence(String text, Row row) {
        String name = Names.normalise(text);
        if (!name.matches(FIRST_SEQUENCE + "|(sequence_)*\\d+")) {
            throw row.place().error(Place.quote(text) + " is no sequence, such as 'Sequence 1'");
        }
        return name.matches(FIRST_SEQUENCE);
    }

    /** Maps each column's index to the name that the function gives it. Columns with an empty name are left out. */
    private static Map<Integer, String> columns(Table table, UnaryOperator<String> nameOf) {
        Map<Integer, String> columns = new LinkedHashMap<>();
        IntStream.range(0, table.columns().size())
                .forEach(column ->
                        columns.put(column, nameOf.apply(table.columns().get(column))));
        columns.values().removeIf(String::isEmpty);
        return columns;
    }

    private static void put(Row row, TimeColumn times, String run, Map<Integer, String> columns, Harvest harvest) {
        if (columns.keySet().stream().allMatch(column -> Row.isNoValue(row.text(column))) && times.isSkipped(row)) {
            return;
        }
        Instant time = times.read(row, run);
        columns.forEach((column, name) -> harvest.point(name, time, row.number(column), row.place()));
    }
}
