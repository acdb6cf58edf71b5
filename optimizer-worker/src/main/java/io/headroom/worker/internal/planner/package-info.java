/** Plans a basin by dynamic programming over its volume. Pure functions on primitive arrays. */
@NullMarked
package io.headroom.worker.internal.planner;

import org.jspecify.annotations.NullMarked;
