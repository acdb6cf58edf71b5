package io.headroom.desk.internal.board;

/** The kinds of slot. Each keeps the record of the highest rank, so the order and repeats of records do not matter. */
public enum Shelf {
    CLOCK(true),
    READINGS(true),
    PAST_READINGS(false),
    PLANS(false),
    ESTIMATES(false),
    LADDERS(true),
    COMMANDS(true),
    ACKS(true),
    CONTROLS(true),
    ALARMS(true),
    ACKNOWLEDGEMENTS(true),
    AUDIT(true),
    FEEDS(true),
    SERIES(true),
    IMBALANCE(true),
    POSITIONS(false),
    TRADED(true),
    LEDGER(true),
    ORDERS(true),
    FILLS(true),
    BIDS(true),
    BASELINES(true),
    SETPOINTS(true),
    DELIVERIES(true);

    /** Whether its records are read so often that they are kept decoded, and not as bytes alone. */
    final boolean isHot;

    Shelf(boolean isHot) {
        this.isHot = isHot;
    }
}
