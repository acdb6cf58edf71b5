package io.headroom.simulator.internal.world;

import io.headroom.plant.Gauge;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;

/** Statistics of one simulated plant over a run: its starts, its band breaches and its gate volume. */
public final class PlantStatistics {
    private final Gauge gauge;
    private final Map<String, DoubleSummaryStatistics> readouts = new TreeMap<>();
    private long starts;
    private long quartersOutside;
    private long lastOutside = Long.MIN_VALUE;
    private double worstBreach;
    private double gateM3;

    PlantStatistics(Gauge gauge) {
        this.gauge = gauge;
    }

    public long starts() {
        return starts;
    }

    public long quartersOutside() {
        return quartersOutside;
    }

    /** Returns the largest distance outside the band, in the gauge's unit. */
    public double worstBreach() {
        return worstBreach;
    }

    /** Returns the volume through the gate, computed with the gate's stated coefficient. */
    public double gateM3() {
        return gateM3;
    }

    /** Returns statistics of the further values that the plant's kind reports, by name. */
    public Map<String, DoubleSummaryStatistics> readouts() {
        return Collections.unmodifiableMap(readouts);
    }

    void recordStart() {
        starts++;
    }

    void recordStep(Map<String, Double> figures, double throughGateM3) {
        figures.forEach((name, value) -> readouts.computeIfAbsent(name, unused -> new DoubleSummaryStatistics())
                .accept(value));
        gateM3 += throughGateM3;
    }

    void recordBreach(long quarter, double breach) {
        worstBreach = Math.max(worstBreach, breach);
        if (breach > gauge.tolerance() && quarter != lastOutside) {
            lastOutside = quarter;
            quartersOutside++;
        }
    }
}
