package io.headroom.plant;

import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;

/**
 * An asset's part of a fleet file, or a section within it. A key that is missing or out of range is refused with an
 * error that names the file and the line. Headroom implements this interface, and may add methods to it.
 */
public interface PlantSettings {
    /** An upper bound for a number that has no natural one. No real plant comes near it. */
    double HUGE = 1e13;

    boolean has(String key);

    /** A required number from {@code min} to {@code max}. */
    double number(String key, double min, double max);

    /** An optional number from {@code min} to {@code max}. */
    default double number(String key, double min, double max, double otherwise) {
        return has(key) ? number(key, min, max) : otherwise;
    }

    /** An optional whole number from {@code min} to {@code max}. */
    int integer(String key, int min, int max, int otherwise);

    /** One of the choices, which must be in lower case; the first if the key is left out. */
    String choice(String key, List<String> choices);

    /** One or more constants of an enum, by their names in lower case; all of them if the key is left out. */
    <E extends Enum<E>> Set<E> constants(String key, Class<E> type);

    /** A required local time, such as {@code 07:00}. */
    LocalTime timeOfDay(String key);

    /** The name of a series, normalised as the column names of series files are. */
    String seriesName(String key);

    /** A flow in m³/s, written as a basin's {@code inflow} is. */
    SeriesSource inflow(String key);

    /** Water levels that may vary by date, written as a basin's {@code band} is. */
    BandCalendar bands(String key);

    /** A nested section that may only have the given keys. If it is left out, it reads as empty. */
    PlantSettings section(String key, String... keys);

    /** A list of sections that may only have the given keys. If it is left out, the list is empty. */
    List<PlantSettings> sections(String key, String... keys);

    /** The time zone of the fleet's market. */
    ZoneId zone();

    /** The exception to throw to refuse a key. Its message names the file and the line before the cause. */
    RuntimeException error(String key, String cause);
}
