package io.headroom.data.internal.formats;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.data.internal.series.SeriesCollector;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.CsvReader;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.Numbers;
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
    private static final long MAX_EPOCH_S = 1L << 37;
    private static final Map<String, String> SERIES_BY_VARIABLE = Map.of(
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
    static void readKnmi(CsvReader table, SeriesCollector collector) {
        int date = table.column("yyyymmdd");
        if (!table.columns().contains("hh") && !table.columns().contains("h")) {
            throw table.location().error("these are KNMI's daily values; download the hourly ones");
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
        TimeColumn days = table.timeColumn(row -> row.text(date), ZoneOffset.UTC);
        table.forEachRow(row -> {
            double hour = row.number(hourColumn);
            if (!(hour >= 1 && hour <= 24 && hour == Math.rint(hour))) {
                throw row.location().error("the hour must be from 1 to 24");
            }
            Instant end = days.read(row).plusSeconds(3_600 * (long) hour);
            collector.setStation(row.textOf("stn"));
            names.forEach((column, name) -> {
                if (table.columns().contains(column)) {
                    double raw = row.number(table.column(column));
                    // KNMI writes -1 for a trace of rain, which is less than 0.05 mm.
                    double value = column.equals("dd")
                            ? raw == VARIABLE_WIND ? Double.NaN : raw
                            : column.equals("rh") && raw == -1 ? 0 : raw / 10;
                    collector.addInterval(name, end.minusSeconds(3_600), end, value, 0, row.location());
                }
            });
        });
    }

    /**
     * Reads an Open-Meteo forecast. For an ensemble, the series is the mean of the members, and their standard
     * deviation becomes a second series.
     */
    static void readOpenMeteo(JsonNode response, InputLocation location, SeriesCollector collector) {
        String block = response.has("hourly") ? "hourly" : "minutely_15";
        int stepS = block.equals("hourly") ? 3_600 : Quarters.SECONDS;
        JsonNode columns = response.path(block);
        List<Instant> times = parseTimes(response, columns.path("time"), location);
        SERIES_BY_VARIABLE.forEach((variable, name) -> {
            List<String> members = columns.properties().stream()
                    .map(Map.Entry::getKey)
                    .filter(key -> key.matches(variable + "(_member\\d+)?"))
                    .toList();
            if (members.stream().anyMatch(member -> columns.path(member).size() != times.size())) {
                throw location.error(variable + " does not have one value for each time");
            }
            String unit = JsonDocuments.textAt(response, "/" + block + "_units/" + variable);
            boolean isSum = name.endsWith("_mm_h");
            double factor = UnitConversions.named(unit.isEmpty() && name.equals(SeriesNames.WIND_SPEED) ? "km/h" : unit)
                            .factor()
                    * (isSum ? 3_600.0 / stepS : 1);
            for (int i = 0; i < times.size() && !members.isEmpty(); i++) {
                int index = i;
                double[] values = members.stream()
                        .limit(name.endsWith("_deg") ? 1 : members.size())
                        .mapToDouble(member -> ValueParser.parseNumber(
                                columns.path(member).path(index).asText(""), location, member))
                        .filter(Double::isFinite)
                        .map(value -> unit.endsWith("F") ? (value - 32) / 1.8 : value * factor)
                        .toArray();
                double mean = Arrays.stream(values).average().orElse(Double.NaN);
                Instant from = times.get(i).minusSeconds(isSum ? stepS : 0);
                collector.addInterval(name, from, from.plusSeconds(stepS), Numbers.roundOffNoise(mean), 0, location);
                if (values.length > 1) {
                    double variance = Arrays.stream(values)
                                    .map(value -> (value - mean) * (value - mean))
                                    .sum()
                            / (values.length - 1);
                    collector.addInterval(
                            SeriesNames.sigmaOf(name),
                            from,
                            from.plusSeconds(stepS),
                            Numbers.roundOffNoise(Math.sqrt(variance)),
                            0,
                            location);
                }
            }
        });
    }

    /** Parses the time axis. Open-Meteo uses one UTC offset for a whole response, even across a clock change. */
    private static List<Instant> parseTimes(JsonNode response, JsonNode texts, InputLocation location) {
        double offsetS = ValueParser.parseNumber(
                JsonDocuments.textAt(response, "/utc_offset_seconds"), location, "utc_offset_seconds");
        if (Math.abs(offsetS) > ZoneOffset.MAX.getTotalSeconds()) {
            throw location.error("utc_offset_seconds must be within 18 hours of UTC");
        }
        List<Instant> times = new ArrayList<>();
        for (JsonNode time : texts) {
            String text = time.asText("");
            times.add(
                    text.matches("\\d{1,12}")
                            ? Instant.ofEpochSecond(Math.min(MAX_EPOCH_S, Long.parseLong(text)))
                            : ValueParser.parseTime(text, ZoneOffset.ofTotalSeconds((int) offsetS), location));
        }
        return times;
    }
}
