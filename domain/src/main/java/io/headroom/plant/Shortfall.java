package io.headroom.plant;

import java.util.Locale;

/**
 * What a plant cannot do, however it is run.
 *
 * @param key a name that ends in the amount's unit
 */
public record Shortfall(String key, double amount, String description) {
    public static final String WATER = "shortfall_m3";

    public static Shortfall ofWater(double m3) {
        return new Shortfall(
                WATER, m3, String.format(Locale.ROOT, "inflow will pass capacity: up to %,.0f m3 above the band", m3));
    }
}
