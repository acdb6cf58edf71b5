/** A basin's problem as a mixed-integer programme: the reference for the cost and the speed of the planner. */
@NullMarked
package io.headroom.worker.internal.baseline;

import org.jspecify.annotations.NullMarked;
