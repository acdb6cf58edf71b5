package io.headroom.scada.internal.station;

import io.headroom.plant.Actuator;
import io.headroom.plant.Gauge;

/** The tag names that a tag map may use. */
public final class TagNames {

    public static final String OUTER_LEVEL = "outer_level_m";
    public static final String POWER = "power_kw";
    public static final String METER = "meter_kwh";
    public static final String GATE = "gate_m3s";
    public static final String MANUAL = "manual";
    public static final String GATE_COMMAND = "gate_command_m3s";

    /** The mode, fault and command tags exist once for each actuator. */
    public static final String MODE = "mode";

    public static final String FAULT = "fault";
    public static final String COMMAND = "command";

    public static final String SETPOINT = "setpoint_kw";
    public static final String ALIVE = "alive";
    public static final String BASELINE = "baseline_kw";
    public static final String DELIVERED = "delivered_kw";

    private TagNames() {}

    /** The key of a tag map's list of actuators, such as "pumps" or "heaters". */
    public static String actuatorList(Gauge gauge) {
        return gauge.actuatorNoun() + "s";
    }

    /** The name of an actuator's tag in messages, such as "pumps.2.mode". */
    public static String ofActuator(Gauge gauge, Actuator actuator, String part) {
        return actuatorList(gauge) + "." + actuator.id() + "." + part;
    }
}
