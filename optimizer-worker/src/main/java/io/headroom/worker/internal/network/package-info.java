/** Plans linked basins together: a linear programme proposes, each basin's planner follows, and the true physics judges. */
@NullMarked
package io.headroom.worker.internal.network;

import org.jspecify.annotations.NullMarked;
