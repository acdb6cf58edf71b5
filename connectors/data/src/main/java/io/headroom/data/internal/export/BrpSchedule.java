package io.headroom.data.internal.export;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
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
public final class BrpSchedule {
    private final FleetIndex fleet;
    private final LocalDate day;
    private final Map<String, Position> positions = new HashMap<>();

    public BrpSchedule(FleetIndex fleet, LocalDate day) {
        this.fleet = fleet;
        this.day = day;
    }

    /** Keeps the position if it is for this day and is the latest revision so far. */
    public void add(Position position) {
        if (fleet.market().dayOf(position.getStart()).equals(day)) {
            positions.merge(
                    position.getPoolId() + "/" + position.getStart(),
                    position,
                    (current, other) -> other.getRevision() > current.getRevision() ? other : current);
        }
    }

    public boolean isEmpty() {
        return positions.isEmpty();
    }

    public void write(Appendable out) {
        var csvWriter = new CsvWriter(out, "pool", "connection", "ean", "brp", "isp", "start", "kwh");
        long first = fleet.market().firstQuarterOf(day);
        fleet.definition().assets().stream()
                .collect(Collectors.groupingBy(Asset::connection, LinkedHashMap::new, Collectors.toList()))
                .forEach((gridConnection, assets) -> {
                    String poolId = assets.get(0).poolId();
                    for (long quarter = first; quarter < fleet.market().firstQuarterOf(day.plusDays(1)); quarter++) {
                        Position position = positions.get(poolId + "/" + Quarters.start(quarter));
                        long wh = position == null
                                ? 0
                                : assets.stream()
                                        .mapToLong(asset -> Trades.boughtWh(position.getTrades(), asset.id()))
                                        .sum();
                        csvWriter.writeRow(
                                poolId,
                                gridConnection.id(),
                                gridConnection.ean(),
                                gridConnection.brp(),
                                quarter - first + 1,
                                Quarters.start(quarter),
                                BigDecimal.valueOf(wh, 3));
                    }
                });
    }
}
