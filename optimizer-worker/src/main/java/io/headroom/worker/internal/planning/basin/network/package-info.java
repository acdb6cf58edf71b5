/**
 * Plans linked basins together. A linear programme proposes levels, each basin's planner follows them, and a simulation
 * of the whole network picks the cheapest result.
 */
@NullMarked
package io.headroom.worker.internal.planning.basin.network;

import org.jspecify.annotations.NullMarked;
