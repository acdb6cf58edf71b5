/** Publishes the wall clock as ticks on the clock topic. */
@NullMarked
package io.headroom.engine.internal.clock;

import org.jspecify.annotations.NullMarked;
