package io.headroom.plant;

import java.io.Serializable;
import java.util.Locale;

/**
 * The instrument that a plant's band applies to, with the words that messages and the desk use for the plant. All
 * sizes are in the gauge's unit.
 *
 * @param name the key of the reading in telemetry, tag maps and output; it ends in the unit, as {@code temperature_c}
 * @param noun what the gauge measures, such as "temperature"
 * @param actuatorNoun what is switched to change the reading, in the singular, such as "heater"
 * @param decimals how many decimals people are shown
 * @param tolerance a value that is further than this outside the band counts as a breach
 * @param noise the standard deviation of a healthy sensor
 * @param maxPlausibleBreach a reading that is further than this outside the band is taken for a sensor fault
 * @param maxChangePerH a reading that changes faster than this in an hour is taken for a sensor fault
 */
public record Gauge(
        String name,
        String noun,
        String unit,
        String actuatorNoun,
        int decimals,
        double tolerance,
        double noise,
        double maxPlausibleBreach,
        double maxChangePerH)
        implements Serializable {

    public static final Gauge WATER_LEVEL = new Gauge("level_m", "level", "m", "pump", 3, 0.001, 0.002, 3, 0.5);

    public Gauge {
        if (name.indexOf('_') < 1) {
            throw new IllegalArgumentException(
                    "a gauge's name must end in its unit, as temperature_c does; '" + name + "' does not");
        }
    }

    /** A value with its unit, such as "61.5 °C". */
    public String format(double value) {
        return String.format(Locale.ROOT, "%." + decimals + "f %s", value, unit);
    }

    /** A band with its unit, such as "60.0 to 85.0 °C". */
    public String format(Band band) {
        return String.format(Locale.ROOT, "%." + decimals + "f to ", band.low()) + format(band.high());
    }

    /** Converts a small difference to {@link #smallUnit}. */
    public double toSmallUnit(double difference) {
        return unit.equals("m") ? 1000 * difference : difference;
    }

    /** The unit in which people state small differences: millimetres for metres, and otherwise the gauge's own. */
    public String smallUnit() {
        return unit.equals("m") ? "mm" : unit;
    }

    /** The unit as the last part of a key, such as "_c". */
    public String keySuffix() {
        return name.substring(name.lastIndexOf('_'));
    }
}
