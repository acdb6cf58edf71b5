package io.headroom.connectors.internal.series;

import io.headroom.connectors.internal.text.Numbers;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** Values that a source delivers as good, and that cannot be. */
public final class Doubts {
    private static final int STUCK_QUARTERS = Quarters.PER_DAY;

    /** Twice what the fastest North Sea tide does in a quarter-hour. */
    private static final double JUMP_M = 1.5;

    private Doubts() {}

    /** Leaves out a level that stands exactly still for a day, or lies a jump away from the last that was believed. */
    static Series ofLevels(Series levels, Consumer<String> warn) {
        long first = levels.firstQuarter();
        double[] kept = LongStream.range(first, levels.endQuarter())
                .mapToDouble(levels::at)
                .toArray();
        for (int from = 0, to = 1; from < kept.length; from = to++) {
            while (to < kept.length && kept[to] == kept[from]) {
                to++;
            }
            if (to - from >= STUCK_QUARTERS) {
                warn.accept("is stuck at %s from %s until %s, which is left out"
                        .formatted(Numbers.show(kept[from]), Quarters.start(first + from), Quarters.start(first + to)));
                Arrays.fill(kept, from, to, Double.NaN);
            }
        }
        int believed = -1;
        int jumps = 0;
        for (int i = 0; i < kept.length; i++) {
            if (believed >= 0 && Math.abs(kept[i] - kept[believed]) > JUMP_M * (i - believed)) {
                if (jumps++ == 0) {
                    warn.accept("jumps to %s at %s; every such jump is left out"
                            .formatted(Numbers.show(kept[i]), Quarters.start(first + i)));
                }
                kept[i] = Double.NaN;
            }
            believed = Double.isNaN(kept[i]) ? believed : i;
        }
        return new Series(first, kept);
    }

    /** The local days whose prices are all zero. Services have sent those for days that were not auctioned yet. */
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
