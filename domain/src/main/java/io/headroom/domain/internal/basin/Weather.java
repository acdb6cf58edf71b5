package io.headroom.domain.internal.basin;

/** What acts on a basin from outside during one step. */
public record Weather(double inflowM3s, double outerLevelM, double windSetUpM) {}
