/** Plans networks of linked basins, which is the one part of the planning stage that only basins have. */
@NullMarked
package io.headroom.worker.internal.planning.basin;

import org.jspecify.annotations.NullMarked;
