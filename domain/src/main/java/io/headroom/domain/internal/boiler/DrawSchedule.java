package io.headroom.domain.internal.boiler;

import io.headroom.domain.internal.time.Quarters;
import java.io.Serializable;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;

/** The heat that is taken from a tank, by the local clock. */
record DrawSchedule(ZoneId zone, double baseKw, List<Draw> draws) implements Serializable {
    static final int EVERY_WEEK = 0;

    /**
     * It lasts its minutes also when the clocks change meanwhile.
     *
     * @param week 1 for the first such day of the month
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
