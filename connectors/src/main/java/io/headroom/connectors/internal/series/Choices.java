package io.headroom.connectors.internal.series;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user says where a source leaves it open.
 *
 * @param timeZone of times without an offset, where the format has none of its own
 * @param zone the bidding zone that was asked for
 * @param usualZone the fleet's, which counts only where a source has several
 * @param station the measuring station that was asked for
 * @param date the day of a source that gives only times
 * @param renames new names of series, by their own
 */
public record Choices(
        ZoneId timeZone,
        @Nullable String zone,
        @Nullable String usualZone,
        @Nullable String station,
        @Nullable LocalDate date,
        Map<String, String> renames) {
    public static Choices in(ZoneId timeZone) {
        return new Choices(timeZone, null, null, null, null, Map.of());
    }

    public Choices ofZone(String wanted) {
        return new Choices(timeZone, wanted, usualZone, station, date, renames);
    }
}
