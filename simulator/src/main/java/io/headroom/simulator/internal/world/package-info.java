/** Simulates the world outside the pipeline: the plants, the weather service, the exchange and the TSO. */
@NullMarked
package io.headroom.simulator.internal.world;

import org.jspecify.annotations.NullMarked;
