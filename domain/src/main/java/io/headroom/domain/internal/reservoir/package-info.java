/** A reservoir in two compartments, with turbines and a flood gate. */
@NullMarked
package io.headroom.domain.internal.reservoir;

import org.jspecify.annotations.NullMarked;
