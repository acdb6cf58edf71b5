package io.headroom.plant;

/**
 * What a plant is asked to do.
 *
 * @param modes each pump's mode index, in the plant's order
 */
public record ControlAction(int[] modes, double gateM3s) {}
