package io.headroom.scada.internal.station;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.plant.Band;

/**
 * The limits of a plant's interlocks and checks. docs/scada.md describes each.
 *
 * @param highLevelM NaN to derive the limit from the band
 * @param dryLevelM NaN to derive the limit from the band
 */
public record Safeguards(
        double highLevelM,
        double dryLevelM,
        int startsPerHour,
        double staggerS,
        double stuckMin,
        double followS,
        double reportS) {
    public static final Safeguards DEFAULTS = new Safeguards(Double.NaN, Double.NaN, 6, 5, 120, 60, 10);

    /**
     * The high-water limit. By default it lies halfway through the safety margin that plans keep, so that a good plan
     * never trips it.
     */
    public double highLimitM(Basin basin, Band band) {
        return Double.isNaN(highLevelM) ? band.high() - basin.safetyMarginM() / 2 : highLevelM;
    }

    public double dryLimitM(Band band) {
        return Double.isNaN(dryLevelM) ? band.low() - band.width() / 10 : dryLevelM;
    }
}
