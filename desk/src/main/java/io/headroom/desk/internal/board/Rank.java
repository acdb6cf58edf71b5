package io.headroom.desk.internal.board;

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
 * @param subject the time or sequence number that the record is about
 */
record Rank(long subject, long revision) implements Comparable<Rank> {
    /** Exceeds any time in milliseconds, so that a settled imbalance price outranks every estimate. */
    private static final long SETTLED = 1L << 50;

    static Rank of(SpecificRecord record) {
        return switch (Topic.of(record)) {
            case PRICES ->
                new Rank(
                        Slots.end(((Prices) record).getStart(), ((Prices) record).getEurMwh()),
                        millis(record, "knownAt"));
            case OBSERVATIONS ->
                new Rank(
                        Slots.end(((Observation) record).getStart(), ((Observation) record).getValues()),
                        millis(record, "knownAt"));
            case FORECASTS -> new Rank(millis(record, "knownAt"), millis(record, "start"));
            case IMBALANCE ->
                new Rank(
                        millis(record, "start"),
                        millis(record, "knownAt")
                                + (((ImbalancePrice) record).getStanding() == Standing.SETTLED ? SETTLED : 0));
            case POSITIONS, LEDGER -> new Rank(millis(record, "start"), number(record, "revision"));
            case ORDERS -> new Rank(millis(record, "start"), millis(record, "time"));
            case FILLS -> new Rank(millis(record, "start"), millis(record, "knownAt"));
            case BIDS -> new Rank(((BidMessage) record).getDay().toEpochDay(), number(record, "revision"));
            case PLANS, LADDERS, COMMANDS, BASELINES -> new Rank(number(record, "sequence"), 0);
            case ACKS -> new Rank(number(record, "sequence"), millis(record, "time"));
            case AUDIT -> new Rank(millis(record, "at"), 0);
            default -> new Rank(millis(record, "time"), 0);
        };
    }

    @Override
    public int compareTo(Rank other) {
        return subject == other.subject ? Long.compare(revision, other.revision) : Long.compare(subject, other.subject);
    }

    private static long millis(SpecificRecord record, String field) {
        return ((Instant) record.get(record.getSchema().getField(field).pos())).toEpochMilli();
    }

    private static long number(SpecificRecord record, String field) {
        return ((Number) record.get(record.getSchema().getField(field).pos())).longValue();
    }
}
