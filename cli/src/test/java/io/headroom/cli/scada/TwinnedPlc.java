package io.headroom.cli.scada;

import io.headroom.simulator.internal.plc.DataPoint;
import io.headroom.simulator.internal.plc.SimulatedDevice;
import io.headroom.simulator.internal.plc.SimulatedPlc;
import java.util.List;
import java.util.Map;

/** A simulated plant with an identical twin, which gets the same reads and writes until it is left to local control. */
final class TwinnedPlc implements SimulatedDevice {
    final SimulatedPlc plant;
    final SimulatedPlc twin;
    private boolean isTwinOnItsOwn;

    TwinnedPlc(SimulatedPlc plant, SimulatedPlc twin) {
        this.plant = plant;
        this.twin = twin;
    }

    synchronized void leaveTwinToLocalControl() {
        isTwinOnItsOwn = true;
        twin.write(Map.of(HEARTBEAT, 0.0));
    }

    @Override
    public String id() {
        return plant.id();
    }

    @Override
    public List<DataPoint> points() {
        return plant.points();
    }

    @Override
    public synchronized Map<String, Double> read() {
        // A simulated plant catches up with the clock when it is read, so both must be read at the same instants.
        twin.read();
        return plant.read();
    }

    @Override
    public synchronized void write(Map<String, Double> values) {
        plant.write(values);
        if (!isTwinOnItsOwn) {
            twin.write(values);
        }
    }
}
