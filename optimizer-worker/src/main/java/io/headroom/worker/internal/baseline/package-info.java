/** The planner's problem as a mixed-integer programme, to check and to time the planner against. */
@NullMarked
package io.headroom.worker.internal.baseline;

import org.jspecify.annotations.NullMarked;
