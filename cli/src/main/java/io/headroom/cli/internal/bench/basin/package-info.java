/** The benchmark of the basin planner, and the mixed-integer programme that is the reference for its cost and speed. */
@NullMarked
package io.headroom.cli.internal.bench.basin;

import org.jspecify.annotations.NullMarked;
