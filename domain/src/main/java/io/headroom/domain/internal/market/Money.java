package io.headroom.domain.internal.market;

import java.math.BigDecimal;

/**
 * Exact cash amounts, counted in units of 1e-8 EUR. Whole Wh at a price in whole cents per MWh always cost a whole
 * number of those units, so amounts are never rounded.
 */
public final class Money {
    public static final int SCALE = 8;

    private Money() {}

    /** Returns the value of the energy in units of 1e-8 EUR. */
    public static long units(long energyWh, double eurMwh) {
        return Math.multiplyExact(energyWh, Math.round(eurMwh * 100));
    }

    public static BigDecimal eur(long units) {
        return BigDecimal.valueOf(units, SCALE);
    }

    /** Rounds a price to the markets' tick size of one cent per MWh. */
    public static double roundToTick(double eurMwh) {
        return Math.round(eurMwh * 100) / 100.0;
    }
}
