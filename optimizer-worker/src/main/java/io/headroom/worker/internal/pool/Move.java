package io.headroom.worker.internal.pool;

/**
 * One asset's option, seen in the direction that is wanted.
 *
 * @param kw how far it goes that way
 * @param eurPerH what it costs
 */
public record Move(double kw, double eurPerH) {
    public static final Move STAY = new Move(0, 0);

    /** The direction is 1 for upward and -1 for downward. */
    public static Move of(double shiftKw, double priceEurMwh, int direction) {
        return new Move(direction * shiftKw, shiftKw * priceEurMwh / 1000);
    }
}
