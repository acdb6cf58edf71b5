package io.headroom.plant;

import java.io.Serializable;
import java.time.Instant;

/** A period in which an actuator is known to be out of service; {@code to} is exclusive. */
public record Outage(Instant from, Instant to) implements Serializable {}
