package io.headroom.data.internal.series;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The user's answers to what a source leaves open.
 *
 * @param timeZone the zone of times without an offset, unless the format defines its own
 * @param biddingZone the bidding zone that the user asked for
 * @param defaultBiddingZone the fleet's bidding zone, which is used only if the source has several and the user named
 *     none
 * @param station the measuring station that the user asked for
 * @param date the day, for a source that gives only times of day
 * @param renames new names for series, by their name in the source
 */
public record ImportOptions(
        ZoneId timeZone,
        @Nullable String biddingZone,
        @Nullable String defaultBiddingZone,
        @Nullable String station,
        @Nullable LocalDate date,
        Map<String, String> renames) {
    public static ImportOptions inTimeZone(ZoneId timeZone) {
        return new ImportOptions(timeZone, null, null, null, null, Map.of());
    }
}
