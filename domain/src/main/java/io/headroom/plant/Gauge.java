package io.headroom.plant;

import java.io.Serializable;
import java.util.Locale;

/**
 * The instrument that a plant's band applies to. Every size is in its unit.
 *
 * @param name in telemetry, in tag maps and in output
 * @param actuatorNoun what is switched to move it, in the singular
 * @param tolerance this far outside the band counts as a breach
 * @param noise the standard deviation of a sound sensor
 * @param maxPlausibleBreach no reading is believed this far outside the band
 * @param maxChangePerH nor one that moves faster than this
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
    public static final Gauge WATER_LEVEL =
            new Gauge("level_m", "level", "m", "pump", 3, Band.TOLERANCE_M, 0.002, 3, 0.5);

    public String format(double value) {
        return String.format(Locale.ROOT, "%." + decimals + "f %s", value, unit);
    }

    public String format(Band band) {
        return String.format(Locale.ROOT, "%." + decimals + "f to ", band.low()) + format(band.high());
    }

    /** A small difference as people say it: metres become millimetres. */
    public double toSmallUnit(double difference) {
        return unit.equals("m") ? 1000 * difference : difference;
    }

    public String smallUnit() {
        return unit.equals("m") ? "mm" : unit;
    }

    /** The unit as the last part of a key. */
    public String keySuffix() {
        return name.substring(name.lastIndexOf('_'));
    }
}
