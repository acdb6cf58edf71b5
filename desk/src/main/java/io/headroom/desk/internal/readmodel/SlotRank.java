package io.headroom.desk.internal.readmodel;

import io.headroom.schemas.BidMessage;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Observation;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Standing;
import io.headroom.schemas.Topic;
import java.time.Instant;
import org.apache.avro.specific.SpecificRecord;

/**
 * Decides which of two records stays in a slot: the one with the higher ordinal, and then the higher revision.
 *
 * @param ordinal the time or sequence number that the record is about
 */
record SlotRank(long ordinal, long revision) implements Comparable<SlotRank> {
    /** Exceeds any time in milliseconds, so that a settled imbalance price outranks every estimate. */
    private static final long SETTLED_OFFSET = 1L << 50;

    static SlotRank of(SpecificRecord record) {
        return switch (Topic.of(record)) {
            case PRICES ->
                new SlotRank(
                        SlotMapper.endQuarter(((Prices) record).getStart(), ((Prices) record).getEurMwh()),
                        millisField(record, "knownAt"));
            case OBSERVATIONS ->
                new SlotRank(
                        SlotMapper.endQuarter(((Observation) record).getStart(), ((Observation) record).getValues()),
                        millisField(record, "knownAt"));
            case FORECASTS -> new SlotRank(millisField(record, "knownAt"), millisField(record, "start"));
            case IMBALANCE ->
                new SlotRank(
                        millisField(record, "start"),
                        millisField(record, "knownAt")
                                + (((ImbalancePrice) record).getStanding() == Standing.SETTLED ? SETTLED_OFFSET : 0));
            case POSITIONS, LEDGER -> new SlotRank(millisField(record, "start"), numberField(record, "revision"));
            case ORDERS -> new SlotRank(millisField(record, "start"), millisField(record, "time"));
            case FILLS -> new SlotRank(millisField(record, "start"), millisField(record, "knownAt"));
            case BIDS -> new SlotRank(((BidMessage) record).getDay().toEpochDay(), numberField(record, "revision"));
            case PLANS, LADDERS, COMMANDS, BASELINES -> new SlotRank(numberField(record, "sequence"), 0);
            case ACKS -> new SlotRank(numberField(record, "sequence"), millisField(record, "time"));
            case AUDIT -> new SlotRank(millisField(record, "at"), 0);
            default -> new SlotRank(millisField(record, "time"), 0);
        };
    }

    @Override
    public int compareTo(SlotRank other) {
        return ordinal == other.ordinal ? Long.compare(revision, other.revision) : Long.compare(ordinal, other.ordinal);
    }

    private static long millisField(SpecificRecord record, String field) {
        return ((Instant) record.get(record.getSchema().getField(field).pos())).toEpochMilli();
    }

    private static long numberField(SpecificRecord record, String field) {
        return ((Number) record.get(record.getSchema().getField(field).pos())).longValue();
    }
}
