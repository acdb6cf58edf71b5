/** Pump measurements in, and fitted pumps out. */
@NullMarked
package io.headroom.connectors.internal.pumps;

import org.jspecify.annotations.NullMarked;
