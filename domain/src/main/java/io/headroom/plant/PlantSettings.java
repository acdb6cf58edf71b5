package io.headroom.plant;

import io.headroom.domain.internal.BadInputException;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;

/** A part of a fleet file. Every refusal names the file and the line. */
public interface PlantSettings {
    /** Past any real plant. */
    double HUGE = 1e13;

    boolean has(String key);

    double number(String key, double least, double most);

    default double number(String key, double least, double most, double otherwise) {
        return has(key) ? number(key, least, most) : otherwise;
    }

    int integer(String key, int least, int most, int otherwise);

    /** One of the choices, which are in lower case; the first if it is left out. */
    String choice(String key, List<String> choices);

    /** One or more of a type's constants, by their names in lower case; all if it is left out. */
    <E extends Enum<E>> Set<E> constants(String key, Class<E> type);

    LocalTime timeOfDay(String key);

    /** Spelt as series files spell their columns. */
    String seriesName(String key);

    /** As a basin's {@code inflow}. */
    SeriesSource inflow(String key);

    /** As a basin's {@code band}, which may vary by date. */
    BandCalendar bands(String key);

    /** It may be left out as a whole, and may only have these keys. */
    PlantSettings section(String key, String... keys);

    /** A list of such sections. */
    List<PlantSettings> sections(String key, String... keys);

    /** The market's. */
    ZoneId zone();

    BadInputException error(String key, String cause);
}
