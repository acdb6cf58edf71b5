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
    static void readWaterWebservices(JsonNode list, InputLocation location, SeriesCollector collector) {
        JsonNode metadata = list.path("aquometadata");
        String name = seriesName(
                JsonDocuments.textAt(metadata, "/grootheid/code"), JsonDocuments.textAt(metadata, "/procestype"));
        // A list with a grouping holds only the times of high and low water, which do not form a series.
        if (name.isEmpty()
                || !JsonDocuments.textAt(metadata, "/groepering/code").matches("(?i)|nvt")
                || !JsonDocuments.textAt(metadata, "/hoedanigheid/code").matches("(?i)|nap")) {
            collector.reportNoData("it has neither water levels relative to NAP nor flows");
            return;
        }
        collector.setStation(JsonDocuments.textAt(list, "/locatie/code"));
        for (JsonNode row : list.path("metingenlijst")) {
            JsonNode qualityMarks = row.path("waarnemingmetadata");
            addValue(
                    collector,
                    name,
                    ValueParser.parseTime(JsonDocuments.textAt(row, "/tijdstip"), ZoneOffset.ofHours(1), location),
                    ValueParser.parseNumber(
                            JsonDocuments.textAt(row, "/meetwaarde/waarde_numeriek"), location, "the value"),
                    JsonDocuments.textAt(metadata, "/eenheid/code"),
                    JsonDocuments.textAt(qualityMarks, "/kwaliteitswaardecode")
                            + JsonDocuments.textAt(qualityMarks, "/kwaliteitswaardecodelijst/0"),
                    JsonDocuments.textAt(qualityMarks, "/statuswaarde")
                            + JsonDocuments.textAt(qualityMarks, "/statuswaardelijst/0"),
                    location);
        }
    }

    /** Reads Waterinfo's bulk download, whose times are in winter time all year. */
    static void readWaterinfoBulk(CsvReader table, SeriesCollector collector) {
        int date = table.column("waarnemingdatum");
        int clock = table.columnStartingWith("waarnemingtijd");
        int value = table.column("numeriekewaarde");
        TimeColumn times = table.timeColumn(row -> row.text(date) + " " + row.text(clock), ZoneOffset.ofHours(1));
        table.forEachRow(row -> {
            String name = seriesName(
                    row.textOf("grootheid_code") + row.textOf("grootheid__code"),
                    row.textOf("waardebepalingsmethode_omschrijving") + row.textOf("procestype"));
            if (!name.isEmpty()
                    && row.textOf("hoedanigheid_code").matches("(?i)|nap|nvt")
                    && row.textOf("groepering_code").matches("(?i)|nvt")) {
                collector.setStation(row.textOf("meetpunt_identificatie"));
                addValue(
                        collector,
                        name,
                        times.read(row),
                        row.number(value),
                        row.textOf("eenheid_code"),
                        row.textOf("kwaliteitsoordeel_code"),
                        row.textOf("statuswaarde"),
                        row.location());
            }
        });
    }

    /** Reads the download that Waterinfo offers under a chart, whose times are in Dutch local time. */
    static void readWaterinfoChart(CsvReader table, SeriesCollector collector) {
        int date = table.column("datum");
        int clock = table.columnStartingWith("tijd");
        TimeColumn times = table.timeColumn(row -> row.text(date) + " " + row.text(clock), TennetPoints.DUTCH_TIME);
        table.forEachRow(row -> {
            String what = row.textOf("parameter").toLowerCase(Locale.ROOT);
            String quantity =
                    what.startsWith("debiet") ? "Q" : what.startsWith("waterhoogte") || what.isEmpty() ? "WATHTE" : "";
            collector.setStation(row.textOf("locatie"));
            Instant time = times.read(row, row.textOf("locatie"));
            for (int column = 0; column < table.columns().size(); column++) {
                String kind = table.columns().get(column);
                if (kind.matches("meting|waarde|verwachting|astronomisch.*")
                        && !seriesName(quantity, kind).isEmpty()
                        && !row.text(column).isEmpty()) {
                    addValue(
                            collector,
                            seriesName(quantity, kind),
                            time,
                            row.number(column),
                            row.textOf("eenheid"),
                            "",
                            "",
                            row.location());
                }
            }
        });
    }

    static void readPegelonline(JsonNode point, InputLocation location, SeriesCollector collector) {
        collector.addMeasuredLevel(
                GAUGE_LEVEL,
                ValueParser.parseTime(JsonDocuments.textAt(point, "/timestamp"), ZoneOffset.ofHours(1), location),
                Numbers.roundOffNoise(
                        ValueParser.parseNumber(JsonDocuments.textAt(point, "/value"), location, "the value") / 100),
                0,
                location);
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
            SeriesCollector collector,
            String name,
            Instant time,
            double raw,
            String unit,
            String quality,
            String status,
            InputLocation location) {
        boolean isMissing = Math.abs(raw) >= MISSING_VALUE || quality.matches("(?i)99|hiaat.*");
        double value = isMissing
                ? Double.NaN
                : UnitConversions.named(unit.isEmpty() && name.endsWith("_m") ? "cm" : unit)
                        .convert(raw);
        if (name.equals(SeriesNames.SEA_LEVEL)) {
            collector.addMeasuredLevel(
                    name, time, value, 1 + STATUSES.indexOf(status.toLowerCase(Locale.ROOT)), location);
        } else {
            collector.addPoint(name, time, value, location);
        }
    }
}
