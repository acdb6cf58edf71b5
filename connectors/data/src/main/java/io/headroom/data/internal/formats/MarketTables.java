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
    static void readEntsoe(CsvReader csvReader, SeriesCollector seriesCollector) {
        int time = IntStream.range(0, csvReader.columns().size())
                .filter(i -> csvReader.columns().get(i).matches(ENTSOE_TIME_COLUMN))
                .findFirst()
                .orElseThrow();
        ZoneId zone = Arrays.stream(csvReader.columns().get(time).split("_"))
                .map(TIME_ZONES::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(CENTRAL_EUROPE);
        Map<Integer, String> columns = nameColumns(
                csvReader,
                name -> !name.isEmpty() && name.matches("day_ahead(_price)?(_eur_mwh|_mwh)?|" + FIRST_SEQUENCE)
                        ? SeriesNames.DAY_AHEAD
                        : "");
        if (columns.isEmpty()) {
            throw csvReader
                    .location()
                    .error(
                            "of ENTSO-E's website exports, day-ahead prices in EUR/MWh are read; take other data from its API, as XML");
        }
        Map<String, Boolean> isFirst = new HashMap<>();
        TimeColumn times = csvReader.timeColumn(
                csvRow -> INTERVAL_END.matcher(csvRow.text(time)).replaceFirst(""), zone);
        csvReader.forEachRow(csvRow -> {
            if (!isFirst.computeIfAbsent(csvRow.textOf("sequence"), text -> isFirstSequence(text, csvRow))) {
                seriesCollector.reportNoData(
                        "it has only sequence 2, which is another auction; the coupled price is not there yet");
            } else if (!csvRow.textOf("currency").isEmpty()
                    && !csvRow.textOf("currency").equalsIgnoreCase("EUR")) {
                throw csvRow.location()
                        .error("prices in " + InputLocation.quote(csvRow.textOf("currency"))
                                + " cannot be used; ask for EUR");
            } else {
                seriesCollector.setBiddingZone(csvRow.textOf("area"));
                addRow(csvRow, times, csvRow.textOf("area"), columns, seriesCollector);
            }
        });
    }

    /** Reads a SMARD table, which has a column for each bidding zone. Returns false if the table is not SMARD's. */
    static boolean tryReadSmard(CsvReader csvReader, SeriesCollector seriesCollector) {
        Map<Integer, String> zones = nameColumns(
                csvReader,
                name -> name.contains("_mwh")
                        ? BiddingZones.code(name.replaceFirst("(_eur|_euro)?_mwh.*", ""))
                                .orElse("")
                        : "");
        if (zones.isEmpty() || !csvReader.hasColumnMatching("datum_von|start_date|anfang|uhrzeit")) {
            return false;
        }
        TimeColumn times = csvReader.timeColumn(
                csvRow -> (csvRow.textOf("datum_von") + csvRow.textOf("start_date") + csvRow.textOf("datum") + " "
                                + csvRow.textOf("anfang") + csvRow.textOf("uhrzeit"))
                        .strip(),
                CENTRAL_EUROPE);
        csvReader.forEachRow(csvRow -> {
            Instant time = times.read(csvRow);
            zones.forEach((column, zone) -> {
                seriesCollector.setBiddingZone(zone);
                seriesCollector.addPoint(SeriesNames.DAY_AHEAD, time, csvRow.number(column), csvRow.location());
            });
        });
        return true;
    }

    /** Reads the German imbalance price (reBAP) or the intraday index (ID AEP). */
    static void readNetztransparenz(CsvReader csvReader, SeriesCollector seriesCollector) {
        Map<Integer, String> columns = nameColumns(
                csvReader,
                name -> name.startsWith("id_aep")
                        ? SeriesNames.INTRADAY
                        : name.startsWith("rebap_unter")
                                ? SeriesNames.SHORTAGE
                                : name.matches("rebap_.*berdeckt.*") ? SeriesNames.SURPLUS : "");
        TimeColumn times = csvReader.timeColumn(
                csvRow -> (csvRow.textOf("datum") + csvRow.textOf("datum_von") + " " + csvRow.textOf("von")
                                + csvRow.textOf("uhrzeit_von") + " " + csvRow.textOf("zeitzone")
                                + csvRow.textOf("zeitzone_von"))
                        .strip(),
                CENTRAL_EUROPE);
        seriesCollector.setBiddingZone("DE-LU");
        csvReader.forEachRow(csvRow -> addRow(csvRow, times, "", columns, seriesCollector));
    }

    static void readTennet(CsvReader csvReader, SeriesCollector seriesCollector) {
        var points = new TennetPoints(
                seriesCollector,
                csvReader.hasColumnMatching("timeinterval_start_utc")
                                && !csvReader.hasColumnMatching("timeinterval_start_loc")
                        ? ZoneOffset.UTC
                        : TennetPoints.DUTCH_TIME);
        boolean isOld = !csvReader.hasColumnMatching("timeinterval_start.*");
        int start = isOld
                ? csvReader.columnStartingWith("dat")
                : csvReader.hasColumnMatching("timeinterval_start_loc")
                        ? csvReader.column("timeinterval_start_loc")
                        : csvReader.columnStartingWith("timeinterval_start");
        int end =
                isOld ? start : csvReader.column(csvReader.columns().get(start).replace("start", "end"));
        TimeColumn days = csvReader.timeColumn(csvRow -> csvRow.text(start), ZoneOffset.UTC);
        TimeColumn ends = csvReader.timeColumn(csvRow -> csvRow.text(end), ZoneOffset.UTC);
        csvReader.forEachRow(csvRow -> {
            var fields = new TennetPoints.Fields() {
                @Override
                public @Nullable String text(String name) {
                    return csvReader.columns().contains(name) ? csvRow.textOf(name) : null;
                }

                @Override
                public double number(String name) {
                    return csvReader.columns().contains(name) ? csvRow.number(csvReader.column(name)) : Double.NaN;
                }
            };
            if (isOld) {
                points.addPoint(
                        fields,
                        LocalDate.ofInstant(days.read(csvRow), ZoneOffset.UTC),
                        fields.firstNumber("ptu", "pte"),
                        csvRow.location());
            } else {
                points.addPoint(fields, days.toIsoText(csvRow), ends.toIsoText(csvRow), csvRow.location());
            }
        });
    }

    private static boolean isFirstSequence(String text, CsvRow csvRow) {
        String name = InputNames.normalise(text);
        if (!name.matches(FIRST_SEQUENCE + "|(sequence_)*\\d+")) {
            throw csvRow.location().error(InputLocation.quote(text) + " is no sequence, such as 'Sequence 1'");
        }
        return name.matches(FIRST_SEQUENCE);
    }

    /** Maps each column's index to the name that the function gives it. Columns with an empty name are left out. */
    private static Map<Integer, String> nameColumns(CsvReader csvReader, UnaryOperator<String> nameOf) {
        Map<Integer, String> columns = new LinkedHashMap<>();
        IntStream.range(0, csvReader.columns().size())
                .forEach(column ->
                        columns.put(column, nameOf.apply(csvReader.columns().get(column))));
        columns.values().removeIf(String::isEmpty);
        return columns;
    }

    private static void addRow(
            CsvRow csvRow,
            TimeColumn times,
            String run,
            Map<Integer, String> columns,
            SeriesCollector seriesCollector) {
        if (columns.keySet().stream().allMatch(column -> CsvRow.isNoValue(csvRow.text(column)))
                && times.isInSkippedHour(csvRow)) {
            return;
        }
        Instant time = times.read(csvRow, run);
        columns.forEach(
                (column, name) -> seriesCollector.addPoint(name, time, csvRow.number(column), csvRow.location()));
    }
}
