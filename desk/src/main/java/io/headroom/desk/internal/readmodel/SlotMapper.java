package io.headroom.desk.internal.readmodel;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.schemas.Ack;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetEstimate;
import io.headroom.schemas.Audit;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Command;
import io.headroom.schemas.Control;
import io.headroom.schemas.Delivery;
import io.headroom.schemas.FeedStatus;
import io.headroom.schemas.Fill;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Observation;
import io.headroom.schemas.Order;
import io.headroom.schemas.Plan;
import io.headroom.schemas.Position;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Topic;
import io.headroom.schemas.Trade;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/**
 * Maps a record to its slots in the read model. The slots of a history form a ring, in which a new record replaces an
 * old one.
 */
final class SlotMapper {
    /** Covers the last two days, today and tomorrow, with room for days of 25 hours. */
    private static final int MARKET_QUARTERS = 5 * Quarters.PER_DAY;

    private static final int PAST_QUARTERS = DeskReadModel.PAST_QUARTERS + 2;
    private static final int BID_DAYS = 4;
    private static final int SETPOINT_INTERVAL_S = 4;
    private static final int SETPOINT_SLOTS = DeskReadModel.RECENT_S / SETPOINT_INTERVAL_S;
    private static final int FORECAST_SLOT_QUARTERS = 6 * Quarters.PER_HOUR;
    private static final int FORECAST_SLOTS = 6;
    private static final int AUDIT_ENTRIES = 1_000;

    final FleetIndex fleet;
    private final Set<String> series;

    SlotMapper(FleetIndex fleet) {
        this.fleet = fleet;
        series = Stream.of(
                        Stream.of(SeriesNames.DAY_AHEAD),
                        SeriesNames.IMBALANCE.stream(),
                        fleet.definition().assets().stream()
                                .flatMap(asset -> Stream.concat(
                                        asset.model().seriesNames().stream(),
                                        asset.model().optionalSeriesNames().stream())))
                .flatMap(names -> names)
                .collect(Collectors.toSet());
    }

    /** Returns the record's slots. Throws if the record is about an asset or pool that the fleet does not have. */
    List<ViewSlot> slotsOf(SpecificRecord record, long offset) {
        return switch (Topic.of(record)) {
            case CLOCK -> singleSlot(ViewTable.CLOCK, "", record);
            case TELEMETRY -> readingSlots((Telemetry) record);
            case PLANS ->
                singleSlot(
                        ViewTable.PLANS,
                        fleet.asset(((Plan) record).getAssetId()).id(),
                        record);
            case ESTIMATES ->
                singleSlot(
                        ViewTable.ESTIMATES,
                        fleet.asset(((AssetEstimate) record).getAssetId()).id(),
                        record);
            case LADDERS ->
                singleSlot(
                        ViewTable.LADDERS,
                        fleet.asset(((Ladder) record).getAssetId()).id(),
                        record);
            case COMMANDS ->
                singleSlot(
                        ViewTable.COMMANDS,
                        fleet.asset(((Command) record).getAssetId()).id(),
                        record);
            case ACKS ->
                singleSlot(
                        ViewTable.ACKS, fleet.asset(((Ack) record).getAssetId()).id(), record);
            case CONTROLS ->
                singleSlot(
                        ViewTable.CONTROLS,
                        fleet.asset(((Control) record).getAssetId()).id(),
                        record);
            case ALARMS -> singleSlot(ViewTable.ALARMS, alarmSlotId((Alarm) record), record);
            case FEEDS -> singleSlot(ViewTable.FEEDS, ((FeedStatus) record).getId(), record);
            case AUDIT -> auditSlots((Audit) record, offset);
            case PRICES, FORECASTS, OBSERVATIONS -> seriesSlots(record);
            case IMBALANCE ->
                singleSlot(ViewTable.IMBALANCE, quarterSlotId("", ((ImbalancePrice) record).getStart()), record);
            case POSITIONS, ORDERS, FILLS, BIDS, BASELINES, DELIVERIES, LEDGER -> poolSlots(record);
            default -> List.of();
        };
    }

    /**
     * Returns the id of an alarm's slot. Alarms of one kind about subjects that the fleet does not have share a slot,
     * so that they cannot fill the memory.
     */
    String alarmSlotId(Alarm alarm) {
        return alarm.getKind() + "/"
                + (fleet.hasAsset(alarm.getSubject())
                                || fleet.hasPool(alarm.getSubject())
                                || alarm.getKind() == AlarmKind.FEED_STALE
                        ? alarm.getSubject()
                        : "");
    }

    static String quarterSlotId(String name, Instant start) {
        return ringSlotId(name, Quarters.of(start), MARKET_QUARTERS);
    }

    /** Returns the id of the slot for the asset's last reading up to the start of the quarter-hour. */
    static String pastReadingSlotId(String assetId, long quarter) {
        return ringSlotId(assetId, quarter, PAST_QUARTERS);
    }

    /** Returns the first quarter-hour that begins at or after the reading. */
    static long quarterAfter(Telemetry reading) {
        return Quarters.of(reading.getTime().minusMillis(1)) + 1;
    }

    static String bidSlotId(String poolId, LocalDate day) {
        return ringSlotId(poolId, day.toEpochDay(), BID_DAYS);
    }

    static long endQuarter(Instant start, List<Double> values) {
        return Quarters.of(start) + values.size();
    }

    private List<ViewSlot> readingSlots(Telemetry reading) {
        String id = fleet.asset(reading.getAssetId()).id();
        return List.of(
                new ViewSlot(ViewTable.READINGS, id, reading),
                new ViewSlot(ViewTable.PAST_READINGS, pastReadingSlotId(id, quarterAfter(reading)), reading));
    }

    private List<ViewSlot> auditSlots(Audit audit, long offset) {
        var entry = new ViewSlot(ViewTable.AUDIT, ringSlotId("", offset, AUDIT_ENTRIES), audit);
        return audit.getAlarm() == null
                ? List.of(entry)
                : List.of(entry, new ViewSlot(ViewTable.ACKNOWLEDGEMENTS, alarmSlotId(audit.getAlarm()), audit));
    }

    private List<ViewSlot> seriesSlots(SpecificRecord record) {
        if (record instanceof Prices prices) {
            return singleSlot(
                    ViewTable.SERIES,
                    // The id includes the length, so that a short record does not replace a long one with the same end.
                    ringSlotId(
                            prices.getMarket() + "/"
                                    + Integer.highestOneBit(prices.getEurMwh().size()),
                            endQuarter(prices.getStart(), prices.getEurMwh()),
                            MARKET_QUARTERS),
                    record);
        }
        String name = Topic.of(record).keyOf(record);
        if (!series.contains(name)) {
            return List.of();
        }
        if (record instanceof Forecast forecast) {
            return singleSlot(
                    ViewTable.SERIES,
                    ringSlotId(
                            name + "/" + forecast.getSource(),
                            Quarters.of(forecast.getKnownAt()) / FORECAST_SLOT_QUARTERS,
                            FORECAST_SLOTS),
                    record);
        }
        var measured = (Observation) record;
        return singleSlot(
                ViewTable.SERIES,
                ringSlotId(name, endQuarter(measured.getStart(), measured.getValues()), PAST_QUARTERS),
                record);
    }

    private List<ViewSlot> poolSlots(SpecificRecord record) {
        if (record instanceof LedgerEntry entry) {
            return entry.getAssetId() == null
                    ? singleSlot(
                            ViewTable.LEDGER,
                            quarterSlotId(fleet.pool(entry.getPoolId()).id(), entry.getStart()),
                            record)
                    : List.of();
        }
        String poolId = fleet.pool(Topic.of(record).keyOf(record)).id();
        if (record instanceof Position position) {
            String id = quarterSlotId(poolId, position.getStart());
            return List.of(
                    new ViewSlot(ViewTable.POSITIONS, id, position),
                    new ViewSlot(ViewTable.TRADED, id, summedOverAssets(position)));
        } else if (record instanceof Order order) {
            return singleSlot(
                    ViewTable.ORDERS, quarterSlotId(poolId + "/" + order.getMarket(), order.getStart()), record);
        } else if (record instanceof Fill fill) {
            return singleSlot(ViewTable.FILLS, quarterSlotId(poolId + "/" + fill.getMarket(), fill.getStart()), record);
        } else if (record instanceof BidMessage message) {
            return singleSlot(ViewTable.BIDS, bidSlotId(poolId, message.getDay()), record);
        } else if (record instanceof Baseline baseline) {
            var setpointOnly = new Baseline(
                    poolId,
                    baseline.getTime(),
                    baseline.getSequence(),
                    baseline.getBaselineKw(),
                    baseline.getSetpointKw(),
                    baseline.getBidEurMwh(),
                    Map.of(),
                    List.of());
            return List.of(
                    new ViewSlot(ViewTable.BASELINES, poolId, baseline),
                    new ViewSlot(ViewTable.SETPOINTS, recentSlotId(poolId, baseline.getTime()), setpointOnly));
        }
        return singleSlot(ViewTable.DELIVERIES, recentSlotId(poolId, ((Delivery) record).getTime()), record);
    }

    /** Returns the position with each trade's energy summed over the assets and listed under the pool's id. */
    private static Position summedOverAssets(Position position) {
        return new Position(
                position.getPoolId(),
                position.getStart(),
                position.getRevision(),
                position.getTrades().stream()
                        .map(trade -> new Trade(
                                trade.getFillId(),
                                trade.getKnownAt(),
                                trade.getMarket(),
                                trade.getEurMwh(),
                                Map.of(
                                        position.getPoolId(),
                                        trade.getBoughtWh().values().stream()
                                                .mapToLong(wh -> wh)
                                                .sum())))
                        .toList());
    }

    private static String recentSlotId(String poolId, Instant time) {
        return ringSlotId(poolId, time.getEpochSecond() / SETPOINT_INTERVAL_S, SETPOINT_SLOTS);
    }

    private static String ringSlotId(String name, long number, int size) {
        return name + "/" + Math.floorMod(number, size);
    }

    private static List<ViewSlot> singleSlot(ViewTable table, String id, SpecificRecord record) {
        return List.of(new ViewSlot(table, id, record));
    }
}
