package io.headroom.simulator.internal.plc;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A simulated gateway, to which the TSO writes a pool's setpoint and from which it reads the baseline and the delivered
 * power.
 */
public final class SimulatedTsoGateway implements SimulatedDevice {
    public static final String SETPOINT = "setpoint_kw";

    private static final List<DataPoint> POINTS = List.of(
            DataPoint.float32(SETPOINT, 0, true),
            DataPoint.int16(OWNER, 102, true),
            DataPoint.int16(HEARTBEAT, 103, true),
            DataPoint.float32("baseline_kw", 104, true),
            DataPoint.float32("delivered_kw", 106, true));

    private final String poolId;
    private final Map<String, Double> writtenValues = new HashMap<>();

    public SimulatedTsoGateway(String poolId) {
        this.poolId = poolId;
        POINTS.forEach(point -> writtenValues.put(point.name(), 0.0));
    }

    public String poolId() {
        return poolId;
    }

    @Override
    public String id() {
        return "tso/" + poolId;
    }

    @Override
    public List<DataPoint> points() {
        return POINTS;
    }

    @Override
    public synchronized Map<String, Double> read() {
        return Map.copyOf(writtenValues);
    }

    @Override
    public synchronized void write(Map<String, Double> values) {
        writtenValues.putAll(values);
    }
}
