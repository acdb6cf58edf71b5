package io.headroom.worker.internal.planning.basin;

import java.io.Serializable;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * Limits how long a joint plan may be improved. The host supplies the deadline, because a stage never reads a clock.
 */
public interface Deadline extends Serializable {
    /** No deadline. In a replay only the work limit may stop a solver, so that every machine gives the same result. */
    Deadline NONE = () -> () -> Duration.ofDays(1);

    /** Starts the countdown. The result gives the time that is left whenever it is called. */
    Supplier<Duration> start();
}
