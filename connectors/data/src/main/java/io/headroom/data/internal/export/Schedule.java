package io.headroom.data.internal.export;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Position;
import io.headroom.schemas.internal.records.Trades;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Writes the energy that has been bought for each grid connection in each quarter-hour of a day, as CSV for the balance
 * responsible party (BRP).
 */
public final class Schedule {
    private final Roster roster;
    private final LocalDate day;
    private final Map<String, Position> positions = new HashMap<>();

    public Schedule(Roster roster, LocalDate day) {
        this.roster = roster;
        this.day = day;
    }

    /** Keeps the position if it is for this day and is the latest revision so far. */
    public void take(Position position) {
        if (roster.market().dayOf(position.getStart()).equals(day)) {
            positions.merge(
                    position.getPoolId() + "/" + position.getStart(),
                    position,
                    (held, other) -> other.getRevision() > held.getRevision() ? other : held);
        }
    }

    public boolean isEmpty() {
        return positions.isEmpty();
    }

    public void write(Appendable out) {
        var csv = new Csv(out, "pool", "connection", "ean", "brp", "isp", "start", "kwh");
        long first = roster.market().firstQuarterOf(day);
        roster.fleet().assets().stream()
                .collect(Collectors.groupingBy(Asset::connection, LinkedHashMap::new, Collectors.toList()))
                .forEach((connection, assets) -> {
                    String poolId = assets.get(0).poolId();
                    for (long quarter = first; quarter < roster.market().firstQuarterOf(day.plusDays(1)); quarter++) {
                        Position position = positions.get(poolId + "/" + Quarters.start(quarter));
                        long wh = position == null
                                ? 0
                                : assets.stream()
                                        .mapToLong(asset -> Trades.wh(position.getTrades(), asset.id()))
                                        .sum();
                        csv.row(
                                poolId,
                                connection.id(),
                                connection.ean(),
                                connection.brp(),
                                quarter - first + 1,
                                Quarters.start(quarter),
                                BigDecimal.valueOf(wh, 3));
                    }
                });
    }
}
