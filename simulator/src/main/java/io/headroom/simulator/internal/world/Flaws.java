package io.headroom.simulator.internal.world;

/**
 * Faults that every simulated plant has, to try the estimator on.
 *
 * @param inflowBias the share by which the true inflow, or draw, lies above its series
 * @param afterHours how long into the run the sensor fails
 */
public record Flaws(double inflowBias, Sensor sensor, double afterHours) {
    public static final Flaws NONE = new Flaws(0, Sensor.SOUND, 0);

    /** In standard deviations of the gauge's noise: 5 mm an hour, and 4 cm, for a water level. */
    private static final double DRIFT_PER_HOUR = 2.5;

    private static final double JUMP = 20;

    /** What goes wrong with the gauge. */
    public enum Sensor {
        SOUND,
        STUCK,
        DRIFT,
        JUMP
    }

    public boolean isNone() {
        return inflowBias == 0 && sensor == Sensor.SOUND;
    }

    /** What the gauge shows so long into the run, given what a sound one would, and what it showed last. */
    double shown(double sound, double last, double noise, double hours) {
        return switch (hours < afterHours ? Sensor.SOUND : sensor) {
            case SOUND -> sound;
            case STUCK -> Double.isNaN(last) ? sound : last;
            case DRIFT -> sound + DRIFT_PER_HOUR * noise * (hours - afterHours);
            case JUMP -> sound + JUMP * noise;
        };
    }
}
