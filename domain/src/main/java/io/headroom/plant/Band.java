package io.headroom.plant;

import java.io.Serializable;

/**
 * The range that a plant's gauge must stay in, in the gauge's unit: water levels for a basin, temperatures for a
 * boiler.
 *
 * @param target the value at which a simulation starts, and at which plans leave the gauge unless another value is
 *     better
 */
public record Band(double low, double high, double target) implements Serializable {
    /** One of a band's two limits. */
    public enum Edge {
        LOW,
        HIGH
    }

    /** How far a value is outside the band; zero inside it. */
    public double breach(double value) {
        return Math.max(0, Math.max(value - high, low - value));
    }

    /** This band with both limits moved inwards by the margin, but not past the target. */
    public Band narrowedBy(double margin) {
        return new Band(Math.min(low + margin, target), Math.max(high - margin, target), target);
    }

    public double limit(Edge edge) {
        return edge == Edge.HIGH ? high : low;
    }

    public double width() {
        return high - low;
    }
}
