package io.headroom.simulator.internal.plc;

import java.util.List;
import java.util.Map;

/** A simulated device, as a Modbus or OPC UA server sees it. Implementations are thread-safe. */
public interface SimulatedDevice {
    String OWNER = "owner";
    String HEARTBEAT = "heartbeat";

    String id();

    List<DataPoint> points();

    /** Reads every data point, by name. A point without a value is NaN. */
    Map<String, Double> read();

    /** Writes the data points atomically. */
    void write(Map<String, Double> values);
}
