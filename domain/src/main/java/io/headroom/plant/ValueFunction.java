package io.headroom.plant;

/**
 * The solution of a {@link Horizon}: what the rest of it costs from any state, and so what the plant should do there.
 * Solving is the slow part of planning. Rolling a plan out of the solution is quick, and is done for every trigger.
 */
public interface ValueFunction {
    /** Follows the best actions from the plant's present state. The same start must always give the same result. */
    Trajectory rollOut(PlanStart start);

    /** Roughly how much heap this object holds, so that Headroom can limit how many it keeps. */
    long sizeBytes();
}
