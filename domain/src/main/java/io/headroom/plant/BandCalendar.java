package io.headroom.plant;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.time.Instant;
import java.time.MonthDay;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Bands by date. Each applies from local midnight on its day until the next band begins, across New Year if need be.
 */
public record BandCalendar(ZoneId zone, NavigableMap<MonthDay, Band> bandsFrom) implements Serializable {
    public BandCalendar {
        bandsFrom = Collections.unmodifiableNavigableMap(new TreeMap<>(bandsFrom));
    }

    public static BandCalendar allYear(Band band) {
        return new BandCalendar(ZoneOffset.UTC, new TreeMap<>(Map.of(MonthDay.of(1, 1), band)));
    }

    public Band at(Instant time) {
        if (bandsFrom.size() == 1) {
            return requireNonNull(bandsFrom.get(bandsFrom.firstKey()));
        }
        var entry = bandsFrom.floorEntry(MonthDay.from(time.atZone(zone)));
        return (entry == null ? bandsFrom.lastEntry() : entry).getValue();
    }
}
