package io.headroom.desk.internal.readmodel;

/**
 * The tables of the read model. Each slot of a table keeps the record of the highest rank, so neither the order of
 * records nor their repetition matters. The names of these constants are part of the stored keys.
 */
public enum ViewTable {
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

    /** Whether the table's records are read so often that they are kept decoded as well as in bytes. */
    final boolean keepsDecoded;

    ViewTable(boolean keepsDecoded) {
        this.keepsDecoded = keepsDecoded;
    }
}
