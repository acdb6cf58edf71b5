package io.headroom.plant;

import java.util.Locale;

/**
 * By how much a plant will miss its band, however it is run. It raises an alarm.
 *
 * @param key a name for the amount that ends in its unit, such as {@code shortfall_kwh}
 * @param description the message of the alarm
 */
public record Shortfall(String key, double amount, String description) {
    /** The key of a shortfall that is a volume of water. */
    public static final String WATER = "shortfall_m3";

    /** The shortfall of a plant that cannot discharge its inflow. */
    public static Shortfall ofWater(double m3) {
        return new Shortfall(
                WATER, m3, String.format(Locale.ROOT, "inflow will pass capacity: up to %,.0f m3 above the band", m3));
    }
}
