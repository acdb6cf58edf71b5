/** A basin with pumps and a gate: its ratings and its physics. */
@NullMarked
package io.headroom.domain.internal.basin;

import org.jspecify.annotations.NullMarked;
