package io.headroom.domain.internal.boiler;

import io.headroom.domain.internal.time.Quarters;
import java.io.Serializable;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;

/** When hot water is drawn from a tank, in local time, and how much heat that takes. */
record DrawSchedule(ZoneId zone, double baseKw, List<Draw> draws) implements Serializable {
    static final int EVERY_WEEK = 0;

    /**
     * One recurring draw. It lasts the given minutes even if the clocks change meanwhile.
     *
     * @param week 1 for the first such weekday of the month, and so on; or {@link #EVERY_WEEK}
     */
    record Draw(LocalTime at, double minutes, double kw, Set<DayOfWeek> days, int week) implements Serializable {
        boolean isOn(LocalDate day) {
            return days.contains(day.getDayOfWeek()) && (week == EVERY_WEEK || week == (day.getDayOfMonth() + 6) / 7);
        }
    }

    double meanKw(long quarter) {
        LocalDate today = Quarters.dayOf(quarter, zone);
        double kw = baseKw;
        for (LocalDate day : List.of(today.minusDays(1), today)) {
            for (Draw draw : draws) {
                if (draw.isOn(day)) {
                    double fromS =
                            (double) (day.atTime(draw.at).atZone(zone).toEpochSecond() - quarter * Quarters.SECONDS);
                    double overlapS = Math.min(Quarters.SECONDS, fromS + 60 * draw.minutes) - Math.max(0, fromS);
                    kw += draw.kw * Math.max(0, overlapS) / Quarters.SECONDS;
                }
            }
        }
        return kw;
    }
}
