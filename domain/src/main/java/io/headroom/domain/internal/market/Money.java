package io.headroom.domain.internal.market;

import java.math.BigDecimal;

/** Exact cash. Whole Wh at a price in whole cents a MWh is a whole number of 1e-8 EUR, so nothing is ever rounded. */
public final class Money {
    public static final int SCALE = 8;

    private Money() {}

    /** In 1e-8 EUR. */
    public static long units(long energyWh, double eurMwh) {
        return Math.multiplyExact(energyWh, Math.round(eurMwh * 100));
    }

    public static BigDecimal eur(long units) {
        return BigDecimal.valueOf(units, SCALE);
    }

    /** To the markets' tick of one cent. */
    public static double tick(double eurMwh) {
        return Math.round(eurMwh * 100) / 100.0;
    }
}
