package io.headroom.plant;

import java.io.Serializable;

/** One way to run a pump: a speed, a blade angle or a flow setting. */
public interface ActuatorMode extends Serializable {
    /** The name of the mode that every pump has. */
    String OFF = "off";

    String name();

    /** Zero or less where the mode cannot lift against this head. */
    double flowM3s(double headM);

    double powerKw(double headM);

    default boolean runsAt(double headM) {
        return flowM3s(headM) > 0;
    }
}
