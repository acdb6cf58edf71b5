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
import io.headroom.schemas.internal.stage.Offer;
import io.headroom.schemas.internal.stage.Plausibility;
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

/** The latest of everything. Readers take no lock, so no browser can hold up the topics. */
public final class Board {
    /** How far back an asset's readings go. */
    public static final int PAST_QUARTERS = Quarters.PER_DAY;

    /** How far back setpoints and deliveries go. */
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
     * Takes in a record. It throws for one that is absurd, or about an asset or pool that the fleet does not have.
     *
     * @param keep gets each slot that now holds it, to store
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

    /** Puts back what {@link #take} gave to keep. */
    public void restore(String key, byte[] bytes) {
        put(Slot.stored(key, bytes), bytes);
    }

    public Roster roster() {
        return slots().roster;
    }

    /** It rises with every change. */
    public long version() {
        return version.get();
    }

    public int slotsInUse() {
        return shelves.values().stream().mapToInt(Map::size).sum();
    }

    public boolean isReplay() {
        return get(Shelf.CLOCK, "", Tick.class).filter(Tick::getReplayed).isPresent();
    }

    /** The replayed time, or else the real one. */
    public Instant now() {
        return get(Shelf.CLOCK, "", Tick.class)
                .filter(Tick::getReplayed)
                .map(Tick::getTime)
                .orElseGet(this::realNow);
    }

    public Instant realNow() {
        return realClock.instant().truncatedTo(ChronoUnit.MILLIS);
    }

    /** The real time since the newest tick that has been read was written; empty if none has been since the start. */
    public Optional<Duration> clockAge() {
        return Optional.of(tickWrittenAt)
                .filter(Instant.EPOCH::isBefore)
                .map(time -> Duration.between(time, realNow()));
    }

    /** For the shelves that have a slot for each asset or pool. */
    public <T extends SpecificRecord> Optional<T> get(Shelf shelf, String id, Class<T> type) {
        return Optional.ofNullable(rows(shelf).get(id)).map(row -> row.as(type));
    }

    public <T extends SpecificRecord> Stream<T> all(Shelf shelf, Class<T> type) {
        return rows(shelf).values().stream().map(row -> row.as(type));
    }

    /**
     * For the shelves that have a slot for each quarter-hour.
     *
     * @param name the pool's id; with a slash and the market for orders and fills; empty for imbalance prices
     */
    public <T extends SpecificRecord> Optional<T> at(Shelf shelf, String name, long quarter, Class<T> type) {
        Instant start = Quarters.start(quarter);
        return Optional.ofNullable(rows(shelf).get(Slots.market(name, start)))
                .filter(row -> row.rank.subject() == start.toEpochMilli())
                .map(row -> row.as(type));
    }

    /** The last reading in the quarter-hour that ends as this one begins. */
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
        // A reading from the future would otherwise hide every true one.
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
