package io.headroom.plant;

/**
 * What a pump is doing.
 *
 * @param mode an index into its modes, or {@link Actuator#OFF}
 * @param ageS the time since it last started or stopped; a change of mode does not count
 */
public record ActuatorState(int mode, double ageS) {
    public static final ActuatorState RESTED = new ActuatorState(Actuator.OFF, Double.POSITIVE_INFINITY);

    public boolean isRunning() {
        return mode != Actuator.OFF;
    }

    /** Whether its minimum run or rest time has yet to pass. */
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
