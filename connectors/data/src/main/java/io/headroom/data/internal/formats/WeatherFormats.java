package io.headroom.data.internal.formats;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.data.internal.series.Harvest;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.text.Place;
import io.headroom.settings.internal.text.Table;
import io.headroom.settings.internal.text.TimeColumn;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Reads weather data from KNMI and Open-Meteo. Both stamp an hour's rain with the end of that hour. */
final class WeatherFormats {
    private static final int VARIABLE_WIND = 990;
    private static final long LATEST_S = 1L << 37;
    private static final Map<String, String> VARIABLES = Map.of(
            "precipitation",
            SeriesNames.RAIN,
            "wind_speed_10m",
            SeriesNames.WIND_SPEED,
            "windspeed_10m",
            SeriesNames.WIND_SPEED,
            "wind_direction_10m",
            SeriesNames.WIND_DIRECTION,
            "winddirection_10m",
            SeriesNames.WIND_DIRECTION,
            "temperature_2m",
            SeriesNames.AIR_TEMPERATURE,
            "et0_fao_evapotranspiration",
            "evaporation_mm_h");

    private WeatherFormats() {}

    /**
     * Reads KNMI's hourly table. Its hours run from 1 to 24 in UTC, and all values but the wind direction are in
     * tenths.
     */
    static void knmi(Table table, Harvest harvest) {
        int date = table.column("yyyymmdd");
        if (!table.columns().contains("hh") && !table.columns().contains("h")) {
            throw table.place().error("these are KNMI's daily values; download the hourly ones");
        }
        int hourColumn = table.column(table.columns().contains("hh") ? "hh" : "h");
        Map<String, String> names = Map.of(
                "rh",
                SeriesNames.RAIN,
                "fh",
                SeriesNames.WIND_SPEED,
                "dd",
                SeriesNames.WIND_DIRECTION,
                "t",
                SeriesNames.AIR_TEMPERATURE);
        TimeColumn days = table.times(row -> row.text(date), ZoneOffset.UTC);
        table.forEachRow(row -> {
            double hour = row.number(hourColumn);
            if (!(hour >= 1 && hour <= 24 && hour == Math.rint(hour))) {
                throw row.place().error("the hour must be from 1 to 24");
            }
            Instant end = days.read(row).plusSeconds(3_600 * (long) hour);
            harvest.atStation(row.textOf("stn"));
            names.forEach((column, name) -> {
                if (table.columns().contains(column)) {
                    double raw = row.number(table.column(column));
                    // KNMI writes -1 for a trace of rain, which is less than 0.05 mm.
                    double value = column.equals("dd")
                            ? raw == VARIABLE_WIND ? Double.NaN : raw
                            : column.equals("rh") && raw == -1 ? 0 : raw / 10;
                    harvest.span(name, end.minusSeconds(3_600), end, value, 0, row.place());
                }
            });
        });
    }

    /**
     * Reads an Open-Meteo forecast. For an ensemble, the series is the mean of the members, and their standard
     * deviation becomes a second series.
     */
    static void openMeteo(JsonNode answer, Place place, Harvest harvest) {
        String block = answer.has("hourly") ? "hourly" : "minutely_15";
        int stepS = block.equals("hourly") ? 3_600 : Quarters.SECONDS;
        JsonNode columns = answer.path(block);
        List<Instant> times = times(answer, columns.path("time"), place);
        VARIABLES.forEach((variable, name) -> {
            List<String> members = columns.properties().stream()
                    .map(Map.Entry::getKey)
                    .filter(key -> key.matches(variable + "(_member\\d+)?"))
                    .toList();
            if (members.stream().anyMatch(member -> columns.path(member).size() != times.size())) {
                throw place.error(variable + " has not as many values as there are times");
            }
            String unit = JsonDocuments.text(answer, "/" + block + "_units/" + variable);
            boolean isSum = name.endsWith("_mm_h");
            double factor = Units.named(unit.isEmpty() && name.equals(SeriesNames.WIND_SPEED) ? "km/h" : unit)
                            .factor()
                    * (isSum ? 3_600.0 / stepS : 1);
            for (int i = 0; i < times.size() && !members.isEmpty(); i++) {
                int index = i;
                double[] values = members.stream()
                        .limit(name.endsWith("_deg") ? 1 : members.size())
                        .mapToDouble(member ->
                                Figures.number(columns.path(member).path(index).asText(""), place, member))
                        .filter(Double::isFinite)
                        .map(value -> unit.endsWith("F") ? (value - 32) / 1.8 : value * factor)
                        .toArray();
                double mean = Arrays.stream(values).average().orElse(Double.NaN);
                Instant from = times.get(i).minusSeconds(isSum ? stepS : 0);
                harvest.span(name, from, from.plusSeconds(stepS), Numbers.tidy(mean), 0, place);
                if (values.length > 1) {
                    double variance = Arrays.stream(values)
                                    .map(value -> (value - mean) * (value - mean))
                                    .sum()
                            / (values.length - 1);
                    harvest.span(
                            SeriesNames.sigmaOf(name),
                            from,
                            from.plusSeconds(stepS),
                            Numbers.tidy(Math.sqrt(variance)),
                            0,
                            place);
                }
            }
        });
    }

    /** Parses the time axis. Open-Meteo uses one UTC offset for a whole response, even across a clock change. */
    private static List<Instant> times(JsonNode answer, JsonNode texts, Place place) {
        double offsetS = Figures.number(JsonDocuments.text(answer, "/utc_offset_seconds"), place, "utc_offset_seconds");
        if (Math.abs(offsetS) > ZoneOffset.MAX.getTotalSeconds()) {
            throw place.error("utc_offset_seconds is no offset");
        }
        List<Instant> times = new ArrayList<>();
        for (JsonNode time : texts) {
            String text = time.asText("");
            times.add(
                    text.matches("\\d{1,12}")
                            ? Instant.ofEpochSecond(Math.min(LATEST_S, Long.parseLong(text)))
                            : Figures.time(text, ZoneOffset.ofTotalSeconds((int) offsetS), place));
        }
        return times;
    }
}
