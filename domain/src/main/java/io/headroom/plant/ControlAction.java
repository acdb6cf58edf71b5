package io.headroom.plant;

/**
 * What a plant is asked to do.
 *
 * @param modes the mode index of each actuator, or {@link Actuator#OFF}, in the order of {@link PlantModel#actuators}
 * @param gateM3s the flow asked of the gate; zero for a plant without one
 */
public record ControlAction(int[] modes, double gateM3s) {
    /** An action for a plant without a gate. */
    public static ControlAction ofModes(int... modes) {
        return new ControlAction(modes, 0);
    }
}
