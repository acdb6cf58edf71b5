package io.headroom.data.internal.formats;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.data.internal.series.Harvest;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.text.Place;
import io.headroom.settings.internal.text.Table;
import io.headroom.settings.internal.text.TimeColumn;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;

/** Reads water levels from Rijkswaterstaat and Pegelonline, both of which publish them in centimetres. */
public final class WaterFormats {
    public static final String FORECAST = "sea_level_forecast_m";

    /** The series of a level that is measured from the gauge's own zero, not from the national datum. */
    public static final String GAUGE = "gauge_level_m";

    private static final String TIDE = "sea_level_tide_m";
    private static final double MISSING = 999_999_999;
    /** Rijkswaterstaat's validation statuses, from least to most final. */
    private static final List<String> STATUSES = List.of("ongecontroleerd", "gecontroleerd", "definitief");

    private WaterFormats() {}

    /** Reads one list of observations from a response of the WaterWebservices, in the old or the new layout. */
    static void waterWebservices(JsonNode list, Place place, Harvest harvest) {
        JsonNode about = list.path("aquometadata");
        String name = nameOf(JsonDocuments.text(about, "/grootheid/code"), JsonDocuments.text(about, "/procestype"));
        // A list with a grouping holds only the times of high and low water, which do not form a series.
        if (name.isEmpty()
                || !JsonDocuments.text(about, "/groepering/code").matches("(?i)|nvt")
                || !JsonDocuments.text(about, "/hoedanigheid/code").matches("(?i)|nap")) {
            harvest.noData("it has no water level or flow on NAP");
            return;
        }
        harvest.atStation(JsonDocuments.text(list, "/locatie/code"));
        for (JsonNode row : list.path("metingenlijst")) {
            JsonNode marks = row.path("waarnemingmetadata");
            put(
                    harvest,
                    name,
                    Figures.time(JsonDocuments.text(row, "/tijdstip"), ZoneOffset.ofHours(1), place),
                    Figures.number(JsonDocuments.text(row, "/meetwaarde/waarde_numeriek"), place, "the value"),
                    JsonDocuments.text(about, "/eenheid/code"),
                    JsonDocuments.text(marks, "/kwaliteitswaardecode")
                            + JsonDocuments.text(marks, "/kwaliteitswaardecodelijst/0"),
                    JsonDocuments.text(marks, "/statuswaarde") + JsonDocuments.text(marks, "/statuswaardelijst/0"),
                    place);
        }
    }

    /** Reads Waterinfo's bulk download, whose times are in winter time all year. */
    static void waterinfoBulk(Table table, Harvest harvest) {
        int date = table.column("waarnemingdatum");
        int clock = table.columnStarting("waarnemingtijd");
        int value = table.column("numeriekewaarde");
        TimeColumn times = table.times(row -> row.text(date) + " " + row.text(clock), ZoneOffset.ofHours(1));
        table.forEachRow(row -> {
            String name = nameOf(
                    row.textOf("grootheid_code") + row.textOf("grootheid__code"),
                    row.textOf("waardebepalingsmethode_omschrijving") + row.textOf("procestype"));
            if (!name.isEmpty()
                    && row.textOf("hoedanigheid_code").matches("(?i)|nap|nvt")
                    && row.textOf("groepering_code").matches("(?i)|nvt")) {
                harvest.atStation(row.textOf("meetpunt_identificatie"));
                put(
                        harvest,
                        name,
                        times.read(row),
                        row.number(value),
                        row.textOf("eenheid_code"),
                        row.textOf("kwaliteitsoordeel_code"),
                        row.textOf("statuswaarde"),
                        row.place());
            }
        });
    }

    /** Reads the download that Waterinfo offers under a chart, whose times are in Dutch local time. */
    static void waterinfoChart(Table table, Harvest harvest) {
        int date = table.column("datum");
        int clock = table.columnStarting("tijd");
        TimeColumn times = table.times(row -> row.text(date) + " " + row.text(clock), TennetPoints.ZONE);
        table.forEachRow(row -> {
            String what = row.textOf("parameter").toLowerCase(Locale.ROOT);
            String quantity =
                    what.startsWith("debiet") ? "Q" : what.startsWith("waterhoogte") || what.isEmpty() ? "WATHTE" : "";
            harvest.atStation(row.textOf("locatie"));
            Instant time = times.read(row, row.textOf("locatie"));
            for (int column = 0; column < table.columns().size(); column++) {
                String kind = table.columns().get(column);
                if (kind.matches("meting|waarde|verwachting|astronomisch.*")
                        && !nameOf(quantity, kind).isEmpty()
                        && !row.text(column).isEmpty()) {
                    put(
                            harvest,
                            nameOf(quantity, kind),
                            time,
                            row.number(column),
                            row.textOf("eenheid"),
                            "",
                            "",
                            row.place());
                }
            }
        });
    }

    static void pegelonline(JsonNode point, Place place, Harvest harvest) {
        harvest.gauge(
                GAUGE,
                Figures.time(JsonDocuments.text(point, "/timestamp"), ZoneOffset.ofHours(1), place),
                Numbers.tidy(Figures.number(JsonDocuments.text(point, "/value"), place, "the value") / 100),
                0,
                place);
    }

    private static String nameOf(String quantity, String process) {
        String code = quantity.toUpperCase(Locale.ROOT);
        String how = process.toLowerCase(Locale.ROOT);
        boolean isForecast = how.contains("verwacht") || code.endsWith("VERWACHT");
        if (code.startsWith("WATHT")) {
            return isForecast
                    ? FORECAST
                    : how.contains("astronomisch") || code.equals("WATHTBRKD") ? TIDE : SeriesNames.SEA_LEVEL;
        }
        return code.matches("Q(VERWACHT)?") ? isForecast ? "flow_forecast_m3s" : "flow_m3s" : "";
    }

    /**
     * Adds one value. If two measured levels have the same time, a valid one beats a missing one, and otherwise the
     * more final status wins.
     */
    private static void put(
            Harvest harvest,
            String name,
            Instant time,
            double raw,
            String unit,
            String quality,
            String status,
            Place place) {
        boolean isMissing = Math.abs(raw) >= MISSING || quality.matches("(?i)99|hiaat.*");
        double value = isMissing
                ? Double.NaN
                : Units.named(unit.isEmpty() && name.endsWith("_m") ? "cm" : unit)
                        .convert(raw);
        if (name.equals(SeriesNames.SEA_LEVEL)) {
            harvest.gauge(name, time, value, 1 + STATUSES.indexOf(status.toLowerCase(Locale.ROOT)), place);
        } else {
            harvest.point(name, time, value, place);
        }
    }
}
