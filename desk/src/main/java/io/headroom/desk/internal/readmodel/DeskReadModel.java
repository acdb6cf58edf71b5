package io.headroom.desk.internal.readmodel;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.Audit;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Records;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Tick;
import io.headroom.schemas.internal.records.AfrrOffer;
import io.headroom.schemas.internal.records.PlausibilityCheck;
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
public final class DeskReadModel {
    /** How many quarter-hours of an asset's readings are kept. */
    public static final int PAST_QUARTERS = Quarters.PER_DAY;

    /** How many seconds of setpoints and deliveries are kept. */
    public static final int RECENT_S = 3_600;

    private static final Duration CLOCK_TOLERANCE = Duration.ofHours(1);

    private record StoredRow(
            SlotRank rank, byte[] bytes, @Nullable SpecificRecord decoded) {
        <T extends SpecificRecord> T decodeAs(Class<T> type) {
            return decoded == null ? Records.decode(bytes, type) : type.cast(decoded);
        }
    }

    private final Map<ViewTable, Map<String, StoredRow>> tables = new EnumMap<>(ViewTable.class);
    private final AtomicLong version = new AtomicLong();
    private final FleetSource fleetSource;
    private volatile SlotMapper slotMapper;
    private final InstantSource realClock;
    private volatile Instant tickWrittenAt = Instant.EPOCH;

    public DeskReadModel(FleetSource fleetSource, InstantSource realClock) {
        this.fleetSource = fleetSource;
        this.realClock = realClock;
        slotMapper = new SlotMapper(fleetSource.get());
        Arrays.stream(ViewTable.values()).forEach(table -> tables.put(table, new ConcurrentHashMap<>()));
    }

    /**
     * Puts a record into each of its slots that holds nothing of a higher rank. Throws if the record is implausible, or
     * is about an asset or pool that the fleet does not have.
     *
     * @param store receives the key and bytes of each slot that has changed, so that the caller can store them
     */
    public void update(SpecificRecord record, long offset, Instant writtenAt, BiConsumer<String, byte[]> store) {
        PlausibilityCheck.require(record);
        byte[] recordBytes = null;
        for (ViewSlot slot : slotMapper().slotsOf(record, offset)) {
            recordBytes = recordBytes == null ? Records.encode(record) : recordBytes;
            byte[] bytes = slot.record().equals(record) ? recordBytes : Records.encode(slot.record());
            if (putUnlessOutranked(slot, bytes)) {
                store.accept(slot.storeKey(), bytes);
            }
        }
        if (record instanceof Tick && writtenAt.isAfter(tickWrittenAt)) {
            tickWrittenAt = writtenAt;
        }
    }

    /** Refills a slot from the key and bytes that {@link #update} passed on to be stored. */
    public void restore(String key, byte[] bytes) {
        putUnlessOutranked(ViewSlot.fromStore(key, bytes), bytes);
    }

    public FleetIndex fleet() {
        return slotMapper().fleet;
    }

    /** Returns a counter that rises with every change to the read model. */
    public long version() {
        return version.get();
    }

    public int slotsInUse() {
        return tables.values().stream().mapToInt(Map::size).sum();
    }

    public boolean isReplay() {
        return find(ViewTable.CLOCK, "", Tick.class).filter(Tick::getReplayed).isPresent();
    }

    /** Returns the pipeline's time: that of the last tick in a replay, and the real time otherwise. */
    public Instant now() {
        return find(ViewTable.CLOCK, "", Tick.class)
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
    public <T extends SpecificRecord> Optional<T> find(ViewTable table, String id, Class<T> type) {
        return Optional.ofNullable(rows(table).get(id)).map(row -> row.decodeAs(type));
    }

    public <T extends SpecificRecord> Stream<T> all(ViewTable table, Class<T> type) {
        return rows(table).values().stream().map(row -> row.decodeAs(type));
    }

    /**
     * Looks up a record in a table that has one slot for each quarter-hour.
     *
     * @param name the pool's id; for orders and fills, followed by a slash and the market; empty for imbalance prices
     */
    public <T extends SpecificRecord> Optional<T> findForQuarter(
            ViewTable table, String name, long quarter, Class<T> type) {
        Instant start = Quarters.start(quarter);
        return Optional.ofNullable(rows(table).get(SlotMapper.quarterSlotId(name, start)))
                .filter(row -> row.rank.ordinal() == start.toEpochMilli())
                .map(row -> row.decodeAs(type));
    }

    /** Returns the asset's last reading in the 15 minutes up to and including the start of the quarter-hour. */
    public Optional<Telemetry> readingBefore(String assetId, long quarter) {
        return find(ViewTable.PAST_READINGS, SlotMapper.pastReadingSlotId(assetId, quarter), Telemetry.class)
                .filter(reading -> SlotMapper.quarterAfter(reading) == quarter);
    }

    public Optional<Long> planSequence(String assetId) {
        return Optional.ofNullable(rows(ViewTable.PLANS).get(assetId)).map(row -> row.rank.ordinal());
    }

    public List<AfrrOffer> afrrOffers(String poolId, long quarter) {
        return find(
                        ViewTable.BIDS,
                        SlotMapper.bidSlotId(
                                poolId, Quarters.dayOf(quarter, fleet().market().zone())),
                        BidMessage.class)
                .map(message -> AfrrOffer.inQuarter(message, Quarters.start(quarter)))
                .orElse(List.of());
    }

    public Optional<Audit> acknowledgement(Alarm alarm) {
        return find(ViewTable.ACKNOWLEDGEMENTS, slotMapper().alarmSlotId(alarm), Audit.class)
                .filter(audit -> requireNonNull(audit.getAlarm()).getId().equals(alarm.getId()));
    }

    private synchronized boolean putUnlessOutranked(ViewSlot slot, byte[] bytes) {
        SlotRank rank = SlotRank.of(slot.record());
        StoredRow current = rows(slot.table()).get(slot.id());
        // A reading dated in the future gives way to any other, or it would hide every true reading until then.
        boolean replaces = current == null
                || rank.compareTo(current.rank) >= 0
                || (slot.record() instanceof Telemetry
                        && current.rank.ordinal() > now().plus(CLOCK_TOLERANCE).toEpochMilli());
        if (replaces) {
            rows(slot.table())
                    .put(slot.id(), new StoredRow(rank, bytes, slot.table().keepsDecoded ? slot.record() : null));
            version.incrementAndGet();
        }
        return replaces;
    }

    private SlotMapper slotMapper() {
        FleetIndex fleet = fleetSource.get();
        if (!slotMapper.fleet.equals(fleet)) {
            slotMapper = new SlotMapper(fleet);
            version.incrementAndGet();
        }
        return slotMapper;
    }

    private Map<String, StoredRow> rows(ViewTable table) {
        return requireNonNull(tables.get(table));
    }
}
