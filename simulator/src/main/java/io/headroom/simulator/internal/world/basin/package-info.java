/** Simulates the water that linked basins exchange. */
@NullMarked
package io.headroom.simulator.internal.world.basin;

import org.jspecify.annotations.NullMarked;
