package io.headroom.simulator.internal.plc;

import java.util.List;
import java.util.Map;

/** A simulated device, as its protocols see it. Any thread may call it. */
public interface Panel {
    String OWNER = "owner";
    String HEARTBEAT = "heartbeat";

    String id();

    List<Point> points();

    /** Every point by name; NaN where it has no value. */
    Map<String, Double> read();

    /** All at once. */
    void write(Map<String, Double> values);
}
