package io.headroom.plant;

import java.io.Serializable;

/** One way to run an actuator: a speed or blade angle of a pump, or a power step of a heater. */
public interface ActuatorMode extends Serializable {
    /** The name of the mode in which an actuator stands still. Every actuator has it, without listing it. */
    String OFF = "off";

    /** A mode that always takes the same power, and moves no water. */
    static ActuatorMode fixedPower(String name, double powerKw) {
        return new FixedPowerMode(name, powerKw);
    }

    /** The name by which commands and telemetry refer to the mode. */
    String name();

    /** The water that the mode lifts against this head; zero or less if it lifts none. */
    double flowM3s(double headM);

    double powerKw(double headM);

    /** Whether the mode works at this head. A pump's mode only does if it lifts water there. */
    default boolean runsAt(double headM) {
        return flowM3s(headM) > 0;
    }
}
