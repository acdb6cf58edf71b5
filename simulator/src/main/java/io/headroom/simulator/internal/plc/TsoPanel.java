package io.headroom.simulator.internal.plc;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A simulated gateway, to which the TSO writes a pool's setpoint and from which it reads the baseline and the delivered
 * power.
 */
public final class TsoPanel implements Panel {
    public static final String SETPOINT = "setpoint_kw";

    private static final List<Point> POINTS = List.of(
            Point.real(SETPOINT, 0, true),
            Point.word(OWNER, 102, true),
            Point.word(HEARTBEAT, 103, true),
            Point.real("baseline_kw", 104, true),
            Point.real("delivered_kw", 106, true));

    private final String poolId;
    private final Map<String, Double> held = new HashMap<>();

    public TsoPanel(String poolId) {
        this.poolId = poolId;
        POINTS.forEach(point -> held.put(point.name(), 0.0));
    }

    public String poolId() {
        return poolId;
    }

    @Override
    public String id() {
        return "tso/" + poolId;
    }

    @Override
    public List<Point> points() {
        return POINTS;
    }

    @Override
    public synchronized Map<String, Double> read() {
        return Map.copyOf(held);
    }

    @Override
    public synchronized void write(Map<String, Double> values) {
        held.putAll(values);
    }
}
