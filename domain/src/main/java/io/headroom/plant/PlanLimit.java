package io.headroom.plant;

/** The limit that shapes a step of a plan most. People are shown it as the reason for the step. */
public enum PlanLimit {
    /** Only prices shape the step. */
    NONE,
    /** The gauge is at the top of its band. */
    HIGH_LEVEL,
    /** The gauge is at the bottom of its band. */
    LOW_LEVEL,
    /** The plant needs all of its capacity to keep the band. */
    CAPACITY,
    /** A pump cannot run at this head. */
    HEAD,
    /** An actuator is within its minimum run time. */
    MIN_RUN,
    /** An actuator is within its minimum rest time. */
    MIN_REST,
    /** An actuator is out of service. */
    OUTAGE,
    /** The grid connection takes no more power. */
    GRID_CONNECTION,
    /** Power is held in reserve for an aFRR bid. */
    RESERVE,
    /** The gauge must reach the value that was set for the end of the horizon. */
    END_LEVEL
}
