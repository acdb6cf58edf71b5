package io.headroom.domain.internal.plant;

/**
 * What a plant is asked to do.
 *
 * @param modes each pump's mode index, in the plant's order
 */
public record Wish(int[] modes, double gateM3s) {}
