package io.headroom.scada.testing;

import io.headroom.simulator.internal.plc.Panel;
import io.headroom.simulator.internal.plc.Point;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Wraps a simulated device to record what is written to it, and to override values that are read from it. */
public record Spy(Panel panel, List<Map<String, Double>> writes, Map<String, Double> shown) implements Panel {
    public Spy(Panel panel) {
        this(panel, new CopyOnWriteArrayList<>(), new ConcurrentHashMap<>());
    }

    @Override
    public String id() {
        return panel.id();
    }

    @Override
    public List<Point> points() {
        return panel.points();
    }

    @Override
    public Map<String, Double> read() {
        Map<String, Double> values = new HashMap<>(panel.read());
        values.putAll(shown);
        return values;
    }

    @Override
    public void write(Map<String, Double> values) {
        writes.add(values);
        panel.write(values);
    }
}
