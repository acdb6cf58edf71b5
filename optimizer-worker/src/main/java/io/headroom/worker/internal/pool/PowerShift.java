package io.headroom.worker.internal.pool;

/**
 * A change that one asset can make to its power, measured in the direction that is wanted.
 *
 * @param kw how far the power moves in that direction
 * @param eurPerH the cost of holding the change
 */
public record PowerShift(double kw, double eurPerH) {
    public static final PowerShift NONE = new PowerShift(0, 0);

    /**
     * A change of power, costed at the given price.
     *
     * @param direction 1 for upward, -1 for downward
     */
    public static PowerShift of(double shiftKw, double priceEurMwh, int direction) {
        return new PowerShift(direction * shiftKw, shiftKw * priceEurMwh / 1000);
    }
}
