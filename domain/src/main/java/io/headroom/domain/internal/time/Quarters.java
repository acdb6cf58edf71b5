package io.headroom.domain.internal.time;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;

/**
 * Arithmetic on quarter-hours, which are numbered from the Unix epoch. Counting in UTC keeps clock changes out of every
 * calculation.
 */
public final class Quarters {
    public static final int SECONDS = 900;
    public static final int MINUTES = 15;
    public static final double HOURS = 0.25;
    public static final int PER_HOUR = 4;
    public static final int PER_DAY = 96;

    private Quarters() {}

    /** Returns the quarter-hour that contains the instant. */
    public static long of(Instant time) {
        return Math.floorDiv(time.getEpochSecond(), SECONDS);
    }

    public static Instant start(long quarter) {
        return Instant.ofEpochSecond(quarter * SECONDS);
    }

    public static boolean isBoundary(Instant time) {
        return start(of(time)).equals(time);
    }

    /** Returns the first quarter-hour of a local day. A day has 92, 96 or 100 quarter-hours. */
    public static long firstOf(LocalDate day, ZoneId zone) {
        return of(day.atStartOfDay(zone).toInstant());
    }

    public static LocalDate dayOf(long quarter, ZoneId zone) {
        return LocalDate.ofInstant(start(quarter), zone);
    }

    public static double secondsBetween(Instant from, Instant to) {
        return (to.toEpochMilli() - from.toEpochMilli()) / 1000.0;
    }
}
