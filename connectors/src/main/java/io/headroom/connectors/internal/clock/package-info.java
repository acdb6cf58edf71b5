/** Publishes the wall clock as ticks on the clock topic. */
@NullMarked
package io.headroom.connectors.internal.clock;

import org.jspecify.annotations.NullMarked;
