package io.headroom.domain.internal.plant;

/**
 * What a pump is doing.
 *
 * @param mode an index into its modes, or {@link Pump#OFF}
 * @param ageS the time since it last started or stopped; a change of mode does not count
 */
public record PumpState(int mode, double ageS) {
    public static final PumpState RESTED = new PumpState(Pump.OFF, Double.POSITIVE_INFINITY);

    public boolean isRunning() {
        return mode != Pump.OFF;
    }

    /** Whether its minimum run or rest time has yet to pass. */
    public boolean isLocked(RunRules rules) {
        return ageS < (isRunning() ? rules.minRunS() : rules.minRestS());
    }

    public PumpState switchedTo(int newMode) {
        return new PumpState(newMode, isRunning() == (newMode != Pump.OFF) ? ageS : 0);
    }

    public PumpState after(double seconds) {
        return new PumpState(mode, ageS + seconds);
    }
}
