/** The kind of plant that drains a basin with pumps and a gate: its ratings, physics and local control. */
@NullMarked
package io.headroom.domain.internal.basin;

import org.jspecify.annotations.NullMarked;
