package io.headroom.desk.internal.board;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.LiveRoster;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.Audit;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Records;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Tick;
import io.headroom.schemas.internal.records.Offer;
import io.headroom.schemas.internal.records.Plausibility;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * A materialised view of the topics, from which the desk builds every answer. It keeps the highest-ranking record in
 * each of a fixed number of slots. Readers take no lock, so a browser can never delay the updates.
 */
public final class Board {
    /** How many quarter-hours of an asset's readings are kept. */
    public static final int PAST_QUARTERS = Quarters.PER_DAY;

    /** How many seconds of setpoints and deliveries are kept. */
    public static final int RECENT_S = 3_600;

    private static final Duration CLOCK_PLAY = Duration.ofHours(1);

    private record Row(Rank rank, byte[] bytes, @Nullable SpecificRecord decoded) {
        <T extends SpecificRecord> T as(Class<T> type) {
            return decoded == null ? Records.decode(bytes, type) : type.cast(decoded);
        }
    }

    private final Map<Shelf, Map<String, Row>> shelves = new EnumMap<>(Shelf.class);
    private final AtomicLong version = new AtomicLong();
    private final LiveRoster fleet;
    private volatile Slots slots;
    private final InstantSource realClock;
    private volatile Instant tickWrittenAt = Instant.EPOCH;

    public Board(LiveRoster fleet, InstantSource realClock) {
        this.fleet = fleet;
        this.realClock = realClock;
        slots = new Slots(fleet.get());
        Arrays.stream(Shelf.values()).forEach(shelf -> shelves.put(shelf, new ConcurrentHashMap<>()));
    }

    /**
     * Puts a record into each of its slots that holds nothing of a higher rank. Throws if the record is implausible, or
     * is about an asset or pool that the fleet does not have.
     *
     * @param keep receives the key and bytes of each slot that has changed, so that the caller can store them
     */
    public void take(SpecificRecord record, long offset, Instant writtenAt, BiConsumer<String, byte[]> keep) {
        Plausibility.require(record);
        byte[] whole = null;
        for (Slot slot : slots().of(record, offset)) {
            whole = whole == null ? Records.encode(record) : whole;
            byte[] bytes = slot.record().equals(record) ? whole : Records.encode(slot.record());
            if (put(slot, bytes)) {
                keep.accept(slot.key(), bytes);
            }
        }
        if (record instanceof Tick && writtenAt.isAfter(tickWrittenAt)) {
            tickWrittenAt = writtenAt;
        }
    }

    /** Refills a slot from the key and bytes that {@link #take} passed on to be stored. */
    public void restore(String key, byte[] bytes) {
        put(Slot.stored(key, bytes), bytes);
    }

    public Roster roster() {
        return slots().roster;
    }

    /** Returns a counter that rises with every change to the read model. */
    public long version() {
        return version.get();
    }

    public int slotsInUse() {
        return shelves.values().stream().mapToInt(Map::size).sum();
    }

    public boolean isReplay() {
        return get(Shelf.CLOCK, "", Tick.class).filter(Tick::getReplayed).isPresent();
    }

    /** Returns the pipeline's time: that of the last tick in a replay, and the real time otherwise. */
    public Instant now() {
        return get(Shelf.CLOCK, "", Tick.class)
                .filter(Tick::getReplayed)
                .map(Tick::getTime)
                .orElseGet(this::realNow);
    }

    public Instant realNow() {
        return realClock.instant().truncatedTo(ChronoUnit.MILLIS);
    }

    /**
     * Returns the real time that has passed since the newest tick was written, or empty if the desk has read no tick
     * since it started.
     */
    public Optional<Duration> clockAge() {
        return Optional.of(tickWrittenAt)
                .filter(Instant.EPOCH::isBefore)
                .map(time -> Duration.between(time, realNow()));
    }

    /** Looks up a record in a table that has one slot for each asset or pool. */
    public <T extends SpecificRecord> Optional<T> get(Shelf shelf, String id, Class<T> type) {
        return Optional.ofNullable(rows(shelf).get(id)).map(row -> row.as(type));
    }

    public <T extends SpecificRecord> Stream<T> all(Shelf shelf, Class<T> type) {
        return rows(shelf).values().stream().map(row -> row.as(type));
    }

    /**
     * Looks up a record in a table that has one slot for each quarter-hour.
     *
     * @param name the pool's id; for orders and fills, followed by a slash and the market; empty for imbalance prices
     */
    public <T extends SpecificRecord> Optional<T> at(Shelf shelf, String name, long quarter, Class<T> type) {
        Instant start = Quarters.start(quarter);
        return Optional.ofNullable(rows(shelf).get(Slots.market(name, start)))
                .filter(row -> row.rank.subject() == start.toEpochMilli())
                .map(row -> row.as(type));
    }

    /** Returns the asset's last reading in the 15 minutes up to and including the start of the quarter-hour. */
    public Optional<Telemetry> readingBefore(String assetId, long quarter) {
        return get(Shelf.PAST_READINGS, Slots.past(assetId, quarter), Telemetry.class)
                .filter(reading -> Slots.quarterAfter(reading) == quarter);
    }

    public Optional<Long> planSequence(String assetId) {
        return Optional.ofNullable(rows(Shelf.PLANS).get(assetId)).map(row -> row.rank.subject());
    }

    public List<Offer> offers(String poolId, long quarter) {
        return get(
                        Shelf.BIDS,
                        Slots.bids(
                                poolId,
                                Quarters.dayOf(quarter, roster().market().zone())),
                        BidMessage.class)
                .map(message -> Offer.in(message, Quarters.start(quarter)))
                .orElse(List.of());
    }

    public Optional<Audit> acknowledgement(Alarm alarm) {
        return get(Shelf.ACKNOWLEDGEMENTS, slots().alarm(alarm), Audit.class)
                .filter(audit -> requireNonNull(audit.getAlarm()).getId().equals(alarm.getId()));
    }

    private synchronized boolean put(Slot slot, byte[] bytes) {
        Rank rank = Rank.of(slot.record());
        Row held = rows(slot.shelf()).get(slot.id());
        // A reading dated in the future gives way to any other, or it would hide every true reading until then.
        boolean yields = held == null
                || rank.compareTo(held.rank) >= 0
                || (slot.record() instanceof Telemetry
                        && held.rank.subject() > now().plus(CLOCK_PLAY).toEpochMilli());
        if (yields) {
            rows(slot.shelf()).put(slot.id(), new Row(rank, bytes, slot.shelf().isHot ? slot.record() : null));
            version.incrementAndGet();
        }
        return yields;
    }

    private Slots slots() {
        Roster roster = fleet.get();
        if (!slots.roster.equals(roster)) {
            slots = new Slots(roster);
            version.incrementAndGet();
        }
        return slots;
    }

    private Map<String, Row> rows(Shelf shelf) {
        return requireNonNull(shelves.get(shelf));
    }
}
