package io.headroom.worker.internal.planning;

import java.io.Serializable;
import java.time.Duration;
import java.util.function.Supplier;

/** How long a joint plan may be improved. The host tells the time, since a decision reads no clock. */
public interface Deadline extends Serializable {
    /** For a replay, where only the work limit may stop a solver. */
    Deadline NONE = () -> () -> Duration.ofDays(1);

    /** Starts the count, and gives the time that is left whenever it is asked. */
    Supplier<Duration> start();
}
