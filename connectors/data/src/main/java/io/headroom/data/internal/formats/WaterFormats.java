package io.headroom.data.internal.formats;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.data.internal.series.SeriesCollector;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.CsvReader;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.text.TimeColumn;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;

/** Reads water levels from Rijkswaterstaat and Pegelonline, both of which publish them in centimetres. */
public final class WaterFormats {
    public static final String LEVEL_FORECAST = "sea_level_forecast_m";

    /** The series of a level that is measured from the gauge's own zero, not from the national datum. */
    public static final String GAUGE_LEVEL = "gauge_level_m";

    private static final String ASTRONOMICAL_TIDE = "sea_level_tide_m";
    private static final double MISSING_VALUE = 999_999_999;
    /** Rijkswaterstaat's validation statuses, from least to most final. */
    private static final List<String> STATUSES = List.of("ongecontroleerd", "gecontroleerd", "definitief");

    private WaterFormats() {}

    /** Reads one list of observations from a response of the WaterWebservices, in the old or the new layout. */
    static void readWaterWebservices(JsonNode list, InputLocation inputLocation, SeriesCollector seriesCollector) {
        JsonNode about = list.path("aquometadata");
        String name =
                seriesName(JsonDocuments.textAt(about, "/grootheid/code"), JsonDocuments.textAt(about, "/procestype"));
        // A list with a grouping holds only the times of high and low water, which do not form a series.
        if (name.isEmpty()
                || !JsonDocuments.textAt(about, "/groepering/code").matches("(?i)|nvt")
                || !JsonDocuments.textAt(about, "/hoedanigheid/code").matches("(?i)|nap")) {
            seriesCollector.reportNoData("it has no water level or flow on NAP");
            return;
        }
        seriesCollector.setStation(JsonDocuments.textAt(list, "/locatie/code"));
        for (JsonNode row : list.path("metingenlijst")) {
            JsonNode marks = row.path("waarnemingmetadata");
            addValue(
                    seriesCollector,
                    name,
                    ValueParser.parseTime(JsonDocuments.textAt(row, "/tijdstip"), ZoneOffset.ofHours(1), inputLocation),
                    ValueParser.parseNumber(
                            JsonDocuments.textAt(row, "/meetwaarde/waarde_numeriek"), inputLocation, "the value"),
                    JsonDocuments.textAt(about, "/eenheid/code"),
                    JsonDocuments.textAt(marks, "/kwaliteitswaardecode")
                            + JsonDocuments.textAt(marks, "/kwaliteitswaardecodelijst/0"),
                    JsonDocuments.textAt(marks, "/statuswaarde") + JsonDocuments.textAt(marks, "/statuswaardelijst/0"),
                    inputLocation);
        }
    }

    /** Reads Waterinfo's bulk download, whose times are in winter time all year. */
    static void readWaterinfoBulk(CsvReader csvReader, SeriesCollector seriesCollector) {
        int date = csvReader.column("waarnemingdatum");
        int clock = csvReader.columnStartingWith("waarnemingtijd");
        int value = csvReader.column("numeriekewaarde");
        TimeColumn times =
                csvReader.timeColumn(csvRow -> csvRow.text(date) + " " + csvRow.text(clock), ZoneOffset.ofHours(1));
        csvReader.forEachRow(csvRow -> {
            String name = seriesName(
                    csvRow.textOf("grootheid_code") + csvRow.textOf("grootheid__code"),
                    csvRow.textOf("waardebepalingsmethode_omschrijving") + csvRow.textOf("procestype"));
            if (!name.isEmpty()
                    && csvRow.textOf("hoedanigheid_code").matches("(?i)|nap|nvt")
                    && csvRow.textOf("groepering_code").matches("(?i)|nvt")) {
                seriesCollector.setStation(csvRow.textOf("meetpunt_identificatie"));
                addValue(
                        seriesCollector,
                        name,
                        times.read(csvRow),
                        csvRow.number(value),
                        csvRow.textOf("eenheid_code"),
                        csvRow.textOf("kwaliteitsoordeel_code"),
                        csvRow.textOf("statuswaarde"),
                        csvRow.location());
            }
        });
    }

    /** Reads the download that Waterinfo offers under a chart, whose times are in Dutch local time. */
    static void readWaterinfoChart(CsvReader csvReader, SeriesCollector seriesCollector) {
        int date = csvReader.column("datum");
        int clock = csvReader.columnStartingWith("tijd");
        TimeColumn times =
                csvReader.timeColumn(csvRow -> csvRow.text(date) + " " + csvRow.text(clock), TennetPoints.DUTCH_TIME);
        csvReader.forEachRow(csvRow -> {
            String what = csvRow.textOf("parameter").toLowerCase(Locale.ROOT);
            String quantity =
                    what.startsWith("debiet") ? "Q" : what.startsWith("waterhoogte") || what.isEmpty() ? "WATHTE" : "";
            seriesCollector.setStation(csvRow.textOf("locatie"));
            Instant time = times.read(csvRow, csvRow.textOf("locatie"));
            for (int column = 0; column < csvReader.columns().size(); column++) {
                String kind = csvReader.columns().get(column);
                if (kind.matches("meting|waarde|verwachting|astronomisch.*")
                        && !seriesName(quantity, kind).isEmpty()
                        && !csvRow.text(column).isEmpty()) {
                    addValue(
                            seriesCollector,
                            seriesName(quantity, kind),
                            time,
                            csvRow.number(column),
                            csvRow.textOf("eenheid"),
                            "",
                            "",
                            csvRow.location());
                }
            }
        });
    }

    static void readPegelonline(JsonNode point, InputLocation inputLocation, SeriesCollector seriesCollector) {
        seriesCollector.addMeasuredLevel(
                GAUGE_LEVEL,
                ValueParser.parseTime(JsonDocuments.textAt(point, "/timestamp"), ZoneOffset.ofHours(1), inputLocation),
                Numbers.roundOffNoise(
                        ValueParser.parseNumber(JsonDocuments.textAt(point, "/value"), inputLocation, "the value")
                                / 100),
                0,
                inputLocation);
    }

    private static String seriesName(String quantity, String process) {
        String code = quantity.toUpperCase(Locale.ROOT);
        String how = process.toLowerCase(Locale.ROOT);
        boolean isForecast = how.contains("verwacht") || code.endsWith("VERWACHT");
        if (code.startsWith("WATHT")) {
            return isForecast
                    ? LEVEL_FORECAST
                    : how.contains("astronomisch") || code.equals("WATHTBRKD")
                            ? ASTRONOMICAL_TIDE
                            : SeriesNames.SEA_LEVEL;
        }
        return code.matches("Q(VERWACHT)?") ? isForecast ? "flow_forecast_m3s" : "flow_m3s" : "";
    }

    /**
     * Adds one value. If two measured levels have the same time, a valid one beats a missing one, and otherwise the
     * more final status wins.
     */
    private static void addValue(
            SeriesCollector seriesCollector,
            String name,
            Instant time,
            double raw,
            String unit,
            String quality,
            String status,
            InputLocation inputLocation) {
        boolean isMissing = Math.abs(raw) >= MISSING_VALUE || quality.matches("(?i)99|hiaat.*");
        double value = isMissing
                ? Double.NaN
                : UnitConversions.named(unit.isEmpty() && name.endsWith("_m") ? "cm" : unit)
                        .convert(raw);
        if (name.equals(SeriesNames.SEA_LEVEL)) {
            seriesCollector.addMeasuredLevel(
                    name, time, value, 1 + STATUSES.indexOf(status.toLowerCase(Locale.ROOT)), inputLocation);
        } else {
            seriesCollector.addPoint(name, time, value, inputLocation);
        }
    }
}
