package io.headroom.plant;

import java.io.Serializable;
import java.time.Instant;

/** A known period out of service; {@code to} is exclusive. */
public record Outage(Instant from, Instant to) implements Serializable {}
