package io.headroom.scada.testing;

import io.headroom.simulator.internal.plc.DataPoint;
import io.headroom.simulator.internal.plc.SimulatedDevice;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Wraps a simulated device to record what is written to it, and to override values that are read from it. */
public record DeviceSpy(SimulatedDevice device, List<Map<String, Double>> writes, Map<String, Double> overrides)
        implements SimulatedDevice {
    public DeviceSpy(SimulatedDevice device) {
        this(device, new CopyOnWriteArrayList<>(), new ConcurrentHashMap<>());
    }

    @Override
    public String id() {
        return device.id();
    }

    @Override
    public List<DataPoint> points() {
        return device.points();
    }

    @Override
    public Map<String, Double> read() {
        Map<String, Double> values = new HashMap<>(device.read());
        values.putAll(overrides);
        return values;
    }

    @Override
    public void write(Map<String, Double> values) {
        writes.add(values);
        device.write(values);
    }
}
