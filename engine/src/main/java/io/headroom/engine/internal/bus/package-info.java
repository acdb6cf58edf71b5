/** Carries records between stages: the interface, and the in-memory bus of backtests and tests. */
@NullMarked
package io.headroom.engine.internal.bus;

import org.jspecify.annotations.NullMarked;
