package io.headroom.plant;

/**
 * What an actuator is doing.
 *
 * @param mode an index into the actuator's modes, or {@link Actuator#OFF}
 * @param ageS the time since the actuator last started or stopped; a change of mode does not count
 */
public record ActuatorState(int mode, double ageS) {
    /** Off, and free to start. */
    public static final ActuatorState RESTED = new ActuatorState(Actuator.OFF, Double.POSITIVE_INFINITY);

    public boolean isRunning() {
        return mode != Actuator.OFF;
    }

    /** Whether the actuator is still within its minimum run time, or its minimum rest time. */
    public boolean isLocked(RunRules rules) {
        return ageS < (isRunning() ? rules.minRunS() : rules.minRestS());
    }

    public ActuatorState switchedTo(int newMode) {
        return new ActuatorState(newMode, isRunning() == (newMode != Actuator.OFF) ? ageS : 0);
    }

    public ActuatorState after(double seconds) {
        return new ActuatorState(mode, ageS + seconds);
    }
}
