package io.headroom.simulator.internal.world;

/**
 * Faults that are injected into every simulated plant, to test the estimator.
 *
 * @param inflowBias the share by which the true load (inflow or draw) exceeds its series
 * @param afterHours how long after the start of the run the sensor fails
 */
public record InjectedFaults(double inflowBias, SensorFault sensorFault, double afterHours) {
    public static final InjectedFaults NONE = new InjectedFaults(0, SensorFault.SOUND, 0);

    /**
     * In standard deviations of the gauge's noise. For a water level, the drift is 5 mm an hour and the jump is 4 cm.
     */
    private static final double DRIFT_PER_HOUR = 2.5;

    private static final double JUMP = 20;

    /** How the gauge fails. */
    public enum SensorFault {
        SOUND,
        STUCK,
        DRIFT,
        JUMP
    }

    public boolean isNone() {
        return inflowBias == 0 && sensorFault == SensorFault.SOUND;
    }

    /**
     * Returns what the gauge shows {@code hours} into the run, given what a healthy gauge would show and what this
     * gauge showed last.
     */
    double applyToReading(double sound, double last, double noise, double hours) {
        return switch (hours < afterHours ? SensorFault.SOUND : sensorFault) {
            case SOUND -> sound;
            case STUCK -> Double.isNaN(last) ? sound : last;
            case DRIFT -> sound + DRIFT_PER_HOUR * noise * (hours - afterHours);
            case JUMP -> sound + JUMP * noise;
        };
    }
}
