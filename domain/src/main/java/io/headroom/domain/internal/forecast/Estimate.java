package io.headroom.domain.internal.forecast;

/** Expected values, and the standard deviation of each one's error. */
public record Estimate(double[] values, double[] sigmas) {}
