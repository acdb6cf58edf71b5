package io.headroom.domain.internal.forecast;

/** The output of a forecast model: the expected values, and the standard deviation of each value's error. */
public record ForecastValues(double[] values, double[] sigmas) {}
