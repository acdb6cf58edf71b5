package io.headroom.connectors.internal.station;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.plant.Band;

/**
 * A station's interlocks and checks, as docs/scada.md describes them.
 *
 * @param highLevelM NaN to follow the band, as {@code dryLevelM}
 */
public record Safeguards(
        double highLevelM,
        double dryLevelM,
        int startsPerHour,
        double staggerS,
        double stuckMin,
        double followS,
        double reportS) {
    public static final Safeguards USUAL = new Safeguards(Double.NaN, Double.NaN, 6, 5, 120, 60, 10);

    /** Halfway through the margin that plans keep, so that a good plan never trips it. */
    public double highM(Basin basin, Band band) {
        return Double.isNaN(highLevelM) ? band.highM() - basin.safetyMarginM() / 2 : highLevelM;
    }

    public double dryM(Band band) {
        return Double.isNaN(dryLevelM) ? band.lowM() - band.widthM() / 10 : dryLevelM;
    }
}
