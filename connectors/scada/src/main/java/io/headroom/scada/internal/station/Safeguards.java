package io.headroom.scada.internal.station;

import io.headroom.plant.Band;
import io.headroom.plant.PlantModel;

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
     * The reading at which every actuator must run. By default it lies halfway through the safety margin that plans
     * keep from the edge that the plant drifts towards, so that a good plan never trips it.
     */
    double driftLimit(PlantModel model, Band band) {
        return limit(model.driftsTowards(), band, -model.safetyMargin() / 2);
    }

    /** The reading at which every actuator must stop. By default it lies a tenth of the band beyond the other edge. */
    double overshootLimit(PlantModel model, Band band) {
        return limit(model.driftsTowards() == Band.Edge.HIGH ? Band.Edge.LOW : Band.Edge.HIGH, band, band.width() / 10);
    }

    private double limit(Band.Edge edge, Band band, double defaultBeyondEdge) {
        return switch (edge) {
            case HIGH -> Double.isNaN(highLevelM) ? band.high() + defaultBeyondEdge : highLevelM;
            case LOW -> Double.isNaN(dryLevelM) ? band.low() - defaultBeyondEdge : dryLevelM;
        };
    }
}
