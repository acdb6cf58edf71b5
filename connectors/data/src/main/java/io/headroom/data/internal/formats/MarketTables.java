package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.BiddingZones;
import io.headroom.data.internal.series.SeriesCollector;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.CsvReader;
import io.headroom.settings.internal.text.CsvRow;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.InputNames;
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
    static final String ENTSOE_TIME_COLUMN = "mtu.*|slot|imbalance_settlement_period.*";

    private static final ZoneId CENTRAL_EUROPE = ZoneId.of("Europe/Berlin");
    private static final Map<String, ZoneId> TIME_ZONES = Map.of(
            "utc",
            ZoneOffset.UTC,
            "cet",
            CENTRAL_EUROPE,
            "eet",
            ZoneId.of("Europe/Helsinki"),
            "wet",
            ZoneId.of("Europe/Lisbon"));
    private static final String FIRST_SEQUENCE = "(sequence_)*(1|without_sequence)|";
    private static final Pattern INTERVAL_END = Pattern.compile("\\h[-\u2013\u2014]\\h.*");

    private MarketTables() {}

    /**
     * Reads day-ahead prices from ENTSO-E's website. Its old layout labels local time as CET, and has an empty row for
     * the hour that is skipped in spring.
     */
    static void readEntsoe(CsvReader table, SeriesCollector collector) {
        int time = IntStream.range(0, table.columns().size())
                .filter(i -> table.columns().get(i).matches(ENTSOE_TIME_COLUMN))
                .findFirst()
                .orElseThrow();
        ZoneId zone = Arrays.stream(table.columns().get(time).split("_"))
                .map(TIME_ZONES::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(CENTRAL_EUROPE);
        Map<Integer, String> columns = nameColumns(
                table,
                name -> !name.isEmpty() && name.matches("day_ahead(_price)?(_eur_mwh|_mwh)?|" + FIRST_SEQUENCE)
                        ? SeriesNames.DAY_AHEAD
                        : "");
        if (columns.isEmpty()) {
            throw table.location()
                    .error(
                            "this ENTSO-E export has no day-ahead prices in EUR/MWh; get any other data from ENTSO-E's API, as XML");
        }
        Map<String, Boolean> isFirst = new HashMap<>();
        TimeColumn times =
                table.timeColumn(row -> INTERVAL_END.matcher(row.text(time)).replaceFirst(""), zone);
        table.forEachRow(row -> {
            if (!isFirst.computeIfAbsent(row.textOf("sequence"), text -> isFirstSequence(text, row))) {
                collector.reportNoData(
                        "it has only sequence 2, a separate auction; the coupled day-ahead price is not there yet");
            } else if (!row.textOf("currency").isEmpty()
                    && !row.textOf("currency").equalsIgnoreCase("EUR")) {
                throw row.location()
                        .error("prices in " + InputLocation.quote(row.textOf("currency"))
                                + " cannot be used; download them in EUR");
            } else {
                collector.setBiddingZone(row.textOf("area"));
                addRow(row, times, row.textOf("area"), columns, collector);
            }
        });
    }

    /** Reads a SMARD table, which has a column for each bidding zone. Returns false if the table is not SMARD's. */
    static boolean tryReadSmard(CsvReader table, SeriesCollector collector) {
        Map<Integer, String> zones = nameColumns(
                table,
                name -> name.contains("_mwh")
                        ? BiddingZones.code(name.replaceFirst("(_eur|_euro)?_mwh.*", ""))
                                .orElse("")
                        : "");
        if (zones.isEmpty() || !table.hasColumnMatching("datum_von|start_date|anfang|uhrzeit")) {
            return false;
        }
        TimeColumn times = table.timeColumn(
                row -> (row.textOf("datum_von") + row.textOf("start_date") + row.textOf("datum") + " "
                                + row.textOf("anfang") + row.textOf("uhrzeit"))
                        .strip(),
                CENTRAL_EUROPE);
        table.forEachRow(row -> {
            Instant time = times.read(row);
            zones.forEach((column, zone) -> {
                collector.setBiddingZone(zone);
                collector.addPoint(SeriesNames.DAY_AHEAD, time, row.number(column), row.location());
            });
        });
        return true;
    }

    /** Reads the German imbalance price (reBAP) or the intraday index (ID AEP). */
    static void readNetztransparenz(CsvReader table, SeriesCollector collector) {
        Map<Integer, String> columns = nameColumns(
                table,
                name -> name.startsWith("id_aep")
                        ? SeriesNames.INTRADAY
                        : name.startsWith("rebap_unter")
                                ? SeriesNames.SHORTAGE
                                : name.matches("rebap_.*berdeckt.*") ? SeriesNames.SURPLUS : "");
        TimeColumn times = table.timeColumn(
                row -> (row.textOf("datum") + row.textOf("datum_von") + " " + row.textOf("von")
                                + row.textOf("uhrzeit_von") + " " + row.textOf("zeitzone")
                                + row.textOf("zeitzone_von"))
                        .strip(),
                CENTRAL_EUROPE);
        collector.setBiddingZone("DE-LU");
        table.forEachRow(row -> addRow(row, times, "", columns, collector));
    }

    static void readTennet(CsvReader table, SeriesCollector collector) {
        var points = new TennetPoints(
                collector,
                table.hasColumnMatching("timeinterval_start_utc") && !table.hasColumnMatching("timeinterval_start_loc")
                        ? ZoneOffset.UTC
                        : TennetPoints.DUTCH_TIME);
        boolean isOld = !table.hasColumnMatching("timeinterval_start.*");
        int start = isOld
                ? table.columnStartingWith("dat")
                : table.hasColumnMatching("timeinterval_start_loc")
                        ? table.column("timeinterval_start_loc")
                        : table.columnStartingWith("timeinterval_start");
        int end = isOld ? start : table.column(table.columns().get(start).replace("start", "end"));
        TimeColumn days = table.timeColumn(row -> row.text(start), ZoneOffset.UTC);
        TimeColumn ends = table.timeColumn(row -> row.text(end), ZoneOffset.UTC);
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
                points.addPoint(
                        fields,
                        LocalDate.ofInstant(days.read(row), ZoneOffset.UTC),
                        fields.firstNumber("ptu", "pte"),
                        row.location());
            } else {
                points.addPoint(fields, days.toIsoText(row), ends.toIsoText(row), row.location());
            }
        });
    }

    private static boolean isFirstSequence(String text, CsvRow row) {
        String name = InputNames.normalise(text);
        if (!name.matches(FIRST_SEQUENCE + "|(sequence_)*\\d+")) {
            throw row.location().error(InputLocation.quote(text) + " is not an auction sequence such as 'Sequence 1'");
        }
        return name.matches(FIRST_SEQUENCE);
    }

    /** Maps each column's index to the name that the function gives it. Columns with an empty name are left out. */
    private static Map<Integer, String> nameColumns(CsvReader table, UnaryOperator<String> nameOf) {
        Map<Integer, String> columns = new LinkedHashMap<>();
        IntStream.range(0, table.columns().size())
                .forEach(column ->
                        columns.put(column, nameOf.apply(table.columns().get(column))));
        columns.values().removeIf(String::isEmpty);
        return columns;
    }

    private static void addRow(
            CsvRow row, TimeColumn times, String run, Map<Integer, String> columns, SeriesCollector collector) {
        if (columns.keySet().stream().allMatch(column -> CsvRow.isNoValue(row.text(column)))
                && times.isInSkippedHour(row)) {
            return;
        }
        Instant time = times.read(row, run);
        columns.forEach((column, name) -> collector.addPoint(name, time, row.number(column), row.location()));
    }
}
