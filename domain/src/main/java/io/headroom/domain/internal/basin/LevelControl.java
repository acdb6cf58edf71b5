package io.headroom.domain.internal.basin;

import java.io.Serializable;

/** The plant's own control: all pumps start at one level and stop at a lower one. */
public record LevelControl(double startM, double stopM) implements Serializable {}
