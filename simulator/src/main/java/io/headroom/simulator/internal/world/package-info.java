/** The world outside the pipeline: plants, feeds, the exchange and the TSO, all simulated. */
@NullMarked
package io.headroom.simulator.internal.world;

import org.jspecify.annotations.NullMarked;
