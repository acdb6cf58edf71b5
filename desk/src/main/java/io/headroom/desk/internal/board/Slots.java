package io.headroom.desk.internal.board;

import io.headroom.domain.internal.fleet.Roster;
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
final class Slots {
    /** Covers the last two days, today and tomorrow, with room for days of 25 hours. */
    private static final int MARKET_QUARTERS = 5 * Quarters.PER_DAY;

    private static final int PAST_QUARTERS = Board.PAST_QUARTERS + 2;
    private static final int BID_DAYS = 4;
    private static final int SETPOINT_S = 4;
    private static final int SETPOINTS = Board.RECENT_S / SETPOINT_S;
    private static final int ISSUE_QUARTERS = 6 * Quarters.PER_HOUR;
    private static final int ISSUES = 6;
    private static final int AUDIT_ENTRIES = 1_000;

    final Roster roster;
    private final Set<String> series;

    Slots(Roster roster) {
        this.roster = roster;
        series = Stream.of(
                        Stream.of(SeriesNames.DAY_AHEAD),
                        SeriesNames.IMBALANCE.stream(),
                        roster.fleet().assets().stream()
                                .flatMap(asset -> Stream.concat(
                                        asset.model().seriesNames().stream(),
                                        asset.model().optionalSeriesNames().stream())))
                .flatMap(names -> names)
                .collect(Collectors.toSet());
    }

    /** Returns the record's slots. Throws if the record is about an asset or pool that the fleet does not have. */
    List<Slot> of(SpecificRecord record, long offset) {
        return switch (Topic.of(record)) {
            case CLOCK -> one(Shelf.CLOCK, "", record);
            case TELEMETRY -> reading((Telemetry) record);
            case PLANS ->
                one(Shelf.PLANS, roster.asset(((Plan) record).getAssetId()).id(), record);
            case ESTIMATES ->
                one(
                        Shelf.ESTIMATES,
                        roster.asset(((AssetEstimate) record).getAssetId()).id(),
                        record);
            case LADDERS ->
                one(Shelf.LADDERS, roster.asset(((Ladder) record).getAssetId()).id(), record);
            case COMMANDS ->
                one(
                        Shelf.COMMANDS,
                        roster.asset(((Command) record).getAssetId()).id(),
                        record);
            case ACKS ->
                one(Shelf.ACKS, roster.asset(((Ack) record).getAssetId()).id(), record);
            case CONTROLS ->
                one(
                        Shelf.CONTROLS,
                        roster.asset(((Control) record).getAssetId()).id(),
                        record);
            case ALARMS -> one(Shelf.ALARMS, alarm((Alarm) record), record);
            case FEEDS -> one(Shelf.FEEDS, ((FeedStatus) record).getId(), record);
            case AUDIT -> audit((Audit) record, offset);
            case PRICES, FORECASTS, OBSERVATIONS -> series(record);
            case IMBALANCE -> one(Shelf.IMBALANCE, market("", ((ImbalancePrice) record).getStart()), record);
            case POSITIONS, ORDERS, FILLS, BIDS, BASELINES, DELIVERIES, LEDGER -> pooled(record);
            default -> List.of();
        };
    }

    /**
     * Returns the id of an alarm's slot. Alarms of one kind about subjects that the fleet does not have share a slot,
     * so that they cannot fill the memory.
     */
    String alarm(Alarm alarm) {
        return alarm.getKind() + "/"
                + (roster.hasAsset(alarm.getSubject())
                                || roster.hasPool(alarm.getSubject())
                                || alarm.getKind() == AlarmKind.FEED_STALE
                        ? alarm.getSubject()
                        : "");
    }

    static String market(String name, Instant start) {
        return ring(name, Quarters.of(start), MARKET_QUARTERS);
    }

    /** Returns the id of the slot for the asset's last reading up to the start of the quarter-hour. */
    static String past(String assetId, long quarter) {
        return ring(assetId, quarter, PAST_QUARTERS);
    }

    /** Returns the first quarter-hour that begins at or after the reading. */
    static long quarterAfter(Telemetry reading) {
        return Quarters.of(reading.getTime().minusMillis(1)) + 1;
    }

    static String bids(String poolId, LocalDate day) {
        return ring(poolId, day.toEpochDay(), BID_DAYS);
    }

    static long end(Instant start, List<Double> values) {
        return Quarters.of(start) + values.size();
    }

    private List<Slot> reading(Telemetry reading) {
        String id = roster.asset(reading.getAssetId()).id();
        return List.of(
                new Slot(Shelf.READINGS, id, reading),
                new Slot(Shelf.PAST_READINGS, past(id, quarterAfter(reading)), reading));
    }

    private List<Slot> audit(Audit audit, long offset) {
        var entry = new Slot(Shelf.AUDIT, ring("", offset, AUDIT_ENTRIES), audit);
        return audit.getAlarm() == null
                ? List.of(entry)
                : List.of(entry, new Slot(Shelf.ACKNOWLEDGEMENTS, alarm(audit.getAlarm()), audit));
    }

    private List<Slot> series(SpecificRecord record) {
        if (record instanceof Prices prices) {
            return one(
                    Shelf.SERIES,
                    // The id includes the length, so that a short record does not replace a long one with the same end.
                    ring(
                            prices.getMarket() + "/"
                                    + Integer.highestOneBit(prices.getEurMwh().size()),
                            end(prices.getStart(), prices.getEurMwh()),
                            MARKET_QUARTERS),
                    record);
        }
        String name = Topic.of(record).keyOf(record);
        if (!series.contains(name)) {
            return List.of();
        }
        if (record instanceof Forecast forecast) {
            return one(
                    Shelf.SERIES,
                    ring(
                            name + "/" + forecast.getSource(),
                            Quarters.of(forecast.getKnownAt()) / ISSUE_QUARTERS,
                            ISSUES),
                    record);
        }
        var measured = (Observation) record;
        return one(Shelf.SERIES, ring(name, end(measured.getStart(), measured.getValues()), PAST_QUARTERS), record);
    }

    private List<Slot> pooled(SpecificRecord record) {
        if (record instanceof LedgerEntry entry) {
            return entry.getAssetId() == null
                    ? one(Shelf.LEDGER, market(roster.pool(entry.getPoolId()).id(), entry.getStart()), record)
                    : List.of();
        }
        String poolId = roster.pool(Topic.of(record).keyOf(record)).id();
        if (record instanceof Position position) {
            String id = market(poolId, position.getStart());
            return List.of(new Slot(Shelf.POSITIONS, id, position), new Slot(Shelf.TRADED, id, addedUp(position)));
        } else if (record instanceof Order order) {
            return one(Shelf.ORDERS, market(poolId + "/" + order.getMarket(), order.getStart()), record);
        } else if (record instanceof Fill fill) {
            return one(Shelf.FILLS, market(poolId + "/" + fill.getMarket(), fill.getStart()), record);
        } else if (record instanceof BidMessage message) {
            return one(Shelf.BIDS, bids(poolId, message.getDay()), record);
        } else if (record instanceof Baseline whole) {
            var thin = new Baseline(
                    poolId,
                    whole.getTime(),
                    whole.getSequence(),
                    whole.getBaselineKw(),
                    whole.getSetpointKw(),
                    whole.getBidEurMwh(),
                    Map.of(),
                    List.of());
            return List.of(
                    new Slot(Shelf.BASELINES, poolId, whole),
                    new Slot(Shelf.SETPOINTS, recent(poolId, whole.getTime()), thin));
        }
        return one(Shelf.DELIVERIES, recent(poolId, ((Delivery) record).getTime()), record);
    }

    /** Returns the position with each trade's energy summed over the assets and listed under the pool's id. */
    private static Position addedUp(Position position) {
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

    private static String recent(String poolId, Instant time) {
        return ring(poolId, time.getEpochSecond() / SETPOINT_S, SETPOINTS);
    }

    private static String ring(String name, long number, int size) {
        return name + "/" + Math.floorMod(number, size);
    }

    private static List<Slot> one(Shelf shelf, String id, SpecificRecord record) {
        return List.of(new Slot(shelf, id, record));
    }
}
