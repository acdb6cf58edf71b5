/** The real time, as ticks. */
@NullMarked
package io.headroom.connectors.internal.clock;

import org.jspecify.annotations.NullMarked;
