package io.headroom.simulator.internal.world;

import java.util.SplittableRandom;

/**
 * Random numbers that are a pure function of a seed, a name and an index, so that a run does not depend on the order in
 * which they are drawn.
 */
record SeededNoise(long state) {

    static SeededNoise of(long seed, String name) {
        return new SeededNoise(mix(seed) ^ mix(name.hashCode()));
    }

    /** Derives an independent stream of numbers. */
    SeededNoise derive(long index) {
        return new SeededNoise(mix(state + mix(index)));
    }

    /** Returns a uniform number in {@code [0, 1)}. */
    double uniform(long index) {
        return (derive(index).state >>> 11) * 0x1p-53;
    }

    double between(long index, double low, double high) {
        return low + uniform(index) * (high - low);
    }

    double gaussian(long index) {
        SeededNoise pair = derive(index);
        return Math.sqrt(-2 * Math.log(1 - pair.uniform(0))) * Math.cos(2 * Math.PI * pair.uniform(1));
    }

    /**
     * Returns a continuous random curve with unit variance, whose correlation length is about one unit of {@code x}.
     */
    double smooth(double x) {
        long knot = (long) Math.floor(x);
        double angle = (x - knot) * Math.PI / 2;
        return Math.cos(angle) * gaussian(knot) + Math.sin(angle) * gaussian(knot + 1);
    }

    private static long mix(long value) {
        return new SplittableRandom(value).nextLong();
    }
}
