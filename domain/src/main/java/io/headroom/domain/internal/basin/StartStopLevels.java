package io.headroom.domain.internal.basin;

import java.io.Serializable;

/** The settings of a station's local control: all pumps start at one level and stop at a lower one. */
public record StartStopLevels(double startM, double stopM) implements Serializable {}
