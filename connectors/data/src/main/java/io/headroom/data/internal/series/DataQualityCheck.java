package io.headroom.data.internal.series;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.settings.internal.text.Numbers;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** Finds values that a source marks as valid but that cannot be right. */
public final class DataQualityCheck {
    private static final int STUCK_QUARTERS = Quarters.PER_DAY;

    /** Twice the change of the fastest North Sea tide in a quarter-hour. */
    private static final double MAX_JUMP_M = 1.5;

    private DataQualityCheck() {}

    /**
     * Leaves out, with a warning, water levels that stay exactly the same for a day or more, and levels that jump too
     * far from the last accepted one.
     */
    static Series withoutImplausibleLevels(Series levels, Consumer<String> warn) {
        long first = levels.firstQuarter();
        double[] kept = LongStream.range(first, levels.endQuarter())
                .mapToDouble(levels::at)
                .toArray();
        for (int from = 0, to = 1; from < kept.length; from = to++) {
            while (to < kept.length && kept[to] == kept[from]) {
                to++;
            }
            if (to - from >= STUCK_QUARTERS) {
                warn.accept("is stuck at %s from %s until %s; that period is left out"
                        .formatted(
                                Numbers.format(kept[from]), Quarters.start(first + from), Quarters.start(first + to)));
                Arrays.fill(kept, from, to, Double.NaN);
            }
        }
        int lastAccepted = -1;
        int jumps = 0;
        for (int i = 0; i < kept.length; i++) {
            if (lastAccepted >= 0 && Math.abs(kept[i] - kept[lastAccepted]) > MAX_JUMP_M * (i - lastAccepted)) {
                if (jumps++ == 0) {
                    warn.accept("jumps to %s at %s; every such jump is left out"
                            .formatted(Numbers.format(kept[i]), Quarters.start(first + i)));
                }
                kept[i] = Double.NaN;
            }
            lastAccepted = Double.isNaN(kept[i]) ? lastAccepted : i;
        }
        return new Series(first, kept);
    }

    /** Returns the local days whose prices are all zero. Services have sent such days before the auction had run. */
    public static List<LocalDate> daysOfZeros(Series prices, ZoneId zone) {
        return LongStream.range(prices.firstQuarter(), prices.endQuarter())
                .filter(quarter -> quarter % Quarters.PER_HOUR == 0 && prices.at(quarter) == 0)
                .mapToObj(quarter -> Quarters.dayOf(quarter, zone))
                .distinct()
                .filter(day -> LongStream.range(Quarters.firstOf(day, zone), Quarters.firstOf(day.plusDays(1), zone))
                        .allMatch(quarter -> prices.at(quarter) == 0))
                .toList();
    }
}
